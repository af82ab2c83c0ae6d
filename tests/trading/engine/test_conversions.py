from datetime import UTC, datetime
from decimal import Decimal

import pytest

from trading.days import from_micros, to_micros
from trading.prices import from_units, to_units


@pytest.mark.parametrize(
    ("text", "units"),
    [
        ("100", 1_000_000),
        ("100.5", 1_005_000),
        ("0.0001", 1),
        ("0", 0),
        ("-0.5", -5_000),
        ("9" * 30, (10**30 - 1) * 10**4),
    ],
)
def test_prices_convert_exactly_and_print_plainly(text, units):
    assert to_units(Decimal(text)) == units
    assert str(from_units(units)) == text


@pytest.mark.parametrize("text", ["100.00001", "1." + "0" * 40 + "1", "NaN", "Infinity"])
def test_a_price_that_units_cannot_hold_is_refused(text):
    with pytest.raises(ValueError, match=r"finer than 0\.0001|not a price"):
        to_units(Decimal(text))


@pytest.mark.parametrize(("hour", "local"), [(0, "02:30:00.000001+02:00"), (1, "02:30:00.000001+01:00")])
def test_the_repeated_autumn_hour_keeps_its_two_instants(hour, local):
    micros = to_micros(datetime(2026, 10, 25, hour, 30, 0, 1, UTC))
    assert from_micros(micros).isoformat() == f"2026-10-25T{local}"
    assert to_micros(from_micros(micros)) == micros
