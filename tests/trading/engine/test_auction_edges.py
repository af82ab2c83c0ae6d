"""Auction prices where one tick, one piece or one bound decides."""

import pytest

from tests.trading.engine.floor import ABC, Floor, told, units
from trading.engine import Amend, AuctionRow, PriceRule, TickBand


def call(market, buys, sells, **listing):
    """The closing call's table, for orders given as quantity, limit and perhaps a bound."""
    floor = Floor(market, "17:01", **listing)
    for side, orders in (("buy", buys), ("sell", sells)):
        for number, (quantity, limit, *bound) in enumerate(orders):
            terms = {"bound": bound[0]} if bound else {}
            getattr(floor, side)(f"{side}{number}", quantity, limit, **terms)
    return floor.engine.auction_table(ABC)


def rows(*lines):
    return tuple(AuctionRow(units(price), demand, supply) for price, demand, supply in lines)


@pytest.mark.clause("XB III 13.5.4")
def test_on_the_finest_tick_the_price_may_lie_one_tick_short_of_a_limit():
    table = call("xbond", [(5, 99)], [(5, 98), (1, 99)], tick="0.0001")
    assert (table.price, table.rule) == (units("98.9999"), PriceRule.NEAREST_REFERENCE)


@pytest.mark.clause("XB III 13.5.2.1")
@pytest.mark.parametrize(
    ("buys", "price", "rule"),
    [
        ([(5, None), (5, 103)], "103.01", PriceRule.NEAREST_REFERENCE),
        ([(6, None)], 100, PriceRule.MARKET_SURPLUS),
    ],
)
def test_market_orders_decide_only_when_they_exceed_the_whole_other_side(buys, price, rule):
    table = call("xbond", buys, [(5, 99)])
    assert (table.price, table.rule) == (units(price), rule)


@pytest.mark.clause("XT 13.8.6")
@pytest.mark.parametrize("reference", [99, 103])
def test_tied_prices_without_a_surplus_go_to_the_reference_price(reference):
    table = call("xtend", [(5, 103)], [(5, 99)], reference=reference)
    assert (table.price, table.rule) == (units(reference), PriceRule.NEAREST_REFERENCE)


@pytest.mark.clause("BT 14.1.5")
def test_strike_match_buys_count_only_from_their_bounds_up():
    table = call("beta", [(1, 102), (2, 102, 101), (4, 102, 101), (8, 102, 102)], [(10, 100), (10, 101)])
    assert table.rows == rows((100, 1, 10), (101, 7, 20), (102, 15, 20))


@pytest.mark.clause("BT 14.1.5")
def test_strike_match_sells_count_only_up_to_their_bounds():
    table = call("beta", [(10, 102), (10, 101)], [(1, 100), (2, 100, 101), (4, 100, 101), (8, 100, 100)])
    assert table.rows == rows((100, 20, 15), (101, 20, 7), (102, 10, 1))


@pytest.mark.clause("BT 14.1.5")
def test_a_crossed_book_has_no_price_if_the_bounds_leave_none():
    assert call("beta", [(5, 103, 102)], [(5, 99, 100)]) is None


@pytest.mark.clause("BT 14.1.5")
def test_the_table_leaves_out_a_price_at_which_a_bound_lets_nothing_trade():
    assert call("beta", [(5, 103, 102)], [(5, 99)]).rows == rows((103, 5, 5))


@pytest.mark.clause("BT 14.1.5")
def test_a_strike_match_order_does_not_move_the_opening_auction():
    floor = Floor("beta", "08:45")
    floor.buy("asleep", 3, 102, bound=101)
    floor.trade(100, 5)
    assert floor.engine.auction_table(ABC).rows == rows((100, 5, 5))


@pytest.mark.clause("XB III 16.30")
@pytest.mark.clause("XB III 16.23")
@pytest.mark.parametrize(
    ("price", "opens"), [(90, "09:00"), (110, "09:00"), ("89.99", "09:03"), (80, "09:03")]
)
def test_an_auction_on_the_edge_of_a_corridor_is_not_extended_further(price, opens):
    floor = Floor("xbond", "08:45")
    floor.trade(price)
    assert told(floor.advance("09:10"))[-2:] == [f"trade 1@{price} b{price}/s{price}", f"{opens} continuous"]


@pytest.mark.clause("XB III 13.5.4")
def test_the_next_tick_above_a_limit_may_be_the_start_of_a_finer_band():
    floor = Floor("xbond", "08:45", reference=90)
    floor.do(Amend, units(3), 1, units(100), "EUR", (TickBand(units(100), units(1)),))
    floor.buy("b1", 5, 105)
    floor.buy("b2", 1, 99)
    floor.sell("s", 5, 99)
    assert floor.engine.auction_table(ABC).price == units(100)


@pytest.mark.clause("XT 13.8.1")
def test_the_highest_of_three_tied_prices_with_a_buy_surplus_wins():
    table = call("beta", [(9, 103), (1, 101, 101), (1, 99, 99), (1, 103, 103)], [(5, 99)])
    assert (table.price, table.rule) == (units(103), PriceRule.BUY_SURPLUS)
