"""What members and staff are shown of a security."""

import pytest

from tests.trading.engine.floor import ABC, Floor, at, units
from trading.engine import WHOLE_MARKET, Freeze, Halt, HaltKind, Kind, LevelView, ScheduleAuction, Withdraw


@pytest.mark.clause("XB III 8.3")
def test_resting_market_orders_show_on_their_own_side():
    floor = Floor("xbond", "08:45")
    floor.buy("b", 3)
    floor.sell("s", 7)
    assert (floor.view().market_bids, floor.view().market_asks) == (3, 7)


@pytest.mark.clause("XB III 19.1")
def test_members_see_that_the_book_is_frozen():
    floor = Floor("xbond")
    floor.trade(125)
    floor.advance("10:03")
    assert not floor.view().frozen
    floor.do(Freeze)
    assert floor.view().frozen


@pytest.mark.clause("XT 8.5")
def test_the_surplus_in_balancing_counts_only_an_icebergs_peak():
    floor = Floor("xtend", "08:45")
    floor.buy("iceberg", 200, 100, peak=20)
    floor.sell("s", 4, 100)
    floor.advance("09:00")
    assert floor.view().surplus == 20


@pytest.mark.clause("XB III 15.3 trade-at-close")
def test_the_one_level_of_trade_at_close_counts_its_orders():
    floor = Floor("xbond", "17:01")
    floor.trade(100)
    floor.advance("17:05")
    floor.buy("b1", 2, 101, at_close=True)
    floor.buy("b2", 3, 100, at_close=True)
    assert floor.view().bids == (LevelView(units(100), 5, 2),)


def test_staff_see_the_controls_that_are_in_force():
    floor = Floor("xbond")
    floor.trade(101)
    floor.do(ScheduleAuction, at("12:00"), at("12:10"))
    floor.do(Withdraw, (Kind.MARKET,))
    floor.do(Halt, HaltKind.TECHNICAL)
    controls = floor.engine.controls(ABC)
    assert (controls.reference_price, controls.price_limit) == (units(101), None)
    assert (controls.halts, controls.withdrawn) == ((HaltKind.TECHNICAL,), (Kind.MARKET,))
    assert controls.auctions == ((at("12:00"), at("12:10")),)


def test_a_halt_of_one_security_is_not_a_halt_of_the_market():
    floor = Floor("xbond")
    floor.do(Halt)
    assert (floor.engine.is_halted(ABC), floor.engine.is_halted(WHOLE_MARKET)) == (True, False)
