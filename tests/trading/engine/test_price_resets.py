import pytest

from tests.trading.engine.floor import ABC, TUESDAY, Floor, told, units
from trading.engine import Ground, Halt, Reason, ResetPrices


@pytest.mark.clause("XT 6.4")
@pytest.mark.parametrize(("clock", "tenth"), [("10:00", "10"), ("18:00", "10.4")])
def test_a_dividend_is_measured_against_todays_average_only_after_the_close(clock, tenth):
    floor = Floor("xtend")
    floor.trade(100)
    floor.next_day("10:00")
    floor.trade(104)
    floor.do(Halt)
    floor.advance(clock, TUESDAY)
    [refusal] = floor.do(ResetPrices, units(90), ground=Ground.DIVIDEND, dividend=units(tenth))
    assert (refusal.reason, refusal.detail) == (Reason.DIVIDEND_TOO_SMALL, tenth)
    [reset] = floor.do(ResetPrices, units(90), ground=Ground.DIVIDEND, dividend=units(tenth) + 1)
    assert reset.ground is Ground.DIVIDEND


@pytest.mark.clause("XT 11.3.2")
def test_a_new_price_limit_binds_the_next_order():
    floor = Floor("xtend", "08:00")
    assert told(floor.do(ResetPrices, price_limit=-1000)) == ["rejected invalid-value XT 6.11"]
    floor.do(ResetPrices, price_limit=1000)
    floor.advance("10:00")
    assert told(floor.buy("b", 1, "110.01") + floor.buy("b", 1, 110)) == [
        "rejected outside-price-limit XT 11.3.2",
        "accepted b",
    ]


@pytest.mark.clause("XB III 6.7")
def test_a_reset_price_runs_from_one_tick_to_ten_digits():
    floor = Floor("xbond", "08:00")
    for price in ("0.0001", "9999999999.9999"):
        assert told(floor.do(ResetPrices, units(price))) == ["pricesreset"]
    [refusal] = floor.do(ResetPrices, units(10**10))
    assert (refusal.reason, refusal.detail) == (Reason.PRICE_TOO_LARGE, "9999999999.9999")


@pytest.mark.clause("XB III 6.7")
def test_a_reset_leaves_alone_what_it_does_not_name():
    floor = Floor("xtend", "08:00")
    floor.do(ResetPrices, static_corridor=2000, price_limit=3000)
    floor.do(ResetPrices, dynamic_corridor=100)
    controls = floor.engine.controls(ABC)
    assert controls.static_corridor == (units(80), units(120))
    assert controls.price_limit == (units(70), units(130))
