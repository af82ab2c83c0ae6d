"""Modifying an order that the market has already acted on: a part-filled iceberg or a triggered stop."""

import pytest

from tests.trading.engine.floor import Floor, told
from trading.engine import Halt, Restriction, Resume


@pytest.mark.clause("XB III 11.1.2")
@pytest.mark.parametrize(("quantity", "shown"), [(70, 30), (20, 20)])
def test_a_part_filled_iceberg_is_reduced_in_place_below_the_minimums(quantity, shown):
    floor = Floor("xtend")
    floor.sell("ice", 200, 100, peak=50)
    floor.buy("b", 120, 100)
    assert told(floor.modify("ice", quantity=quantity)) == ["modified ice in place"]
    assert floor.depth() == ([], [f"{shown}@100"])
    assert told(floor.modify("ice", quantity=90)) == ["rejected iceberg-value-too-small XT 8.10"]


@pytest.mark.clause("XT 9.1.1")
@pytest.mark.parametrize(("quantity", "first"), [(2, "trade 2@100 one/s"), (9, "trade 5@100 two/s")])
def test_a_triggered_stop_that_waits_keeps_its_turn_unless_its_quantity_rises(quantity, first):
    floor = Floor("xtend", "08:45")
    for name in ("one", "two"):
        floor.buy(name, 5, stop_price=100)
    floor.buy("b", 1, 100)
    floor.sell("s", 20, 100)
    assert told(floor.advance("09:00"))[-1] == "09:00 balancing"
    floor.do(Halt)
    floor.do(Resume)
    assert floor.modify("one", restriction=Restriction.MAIN)[0].detail == "restriction"
    assert floor.modify("one", quantity=quantity)[0].quantity == quantity
    assert next(event for event in told(floor.advance("10:00")) if event.startswith("trade")) == first
