"""Trading at an auction's price once it is over: balancing and trade-at-close."""

import pytest

from tests.trading.engine.floor import Floor, told
from trading.engine import Execution, Restriction

IOC, FOK, BOC = Execution.IOC, Execution.FOK, Execution.BOC


def trade_at_close():
    floor = Floor("xbond", "17:01")
    floor.trade(100)
    assert told(floor.advance("17:05"))[-1] == "17:05 trade-at-close"
    return floor


@pytest.mark.clause("XB III 15.3 trade-at-close")
@pytest.mark.parametrize("limit", [100, 101])
def test_a_flagged_buy_takes_flagged_sells_in_turn_until_it_is_filled(limit):
    floor = trade_at_close()
    for order_id, quantity in (("s1", 3), ("s2", 2), ("s3", 4), ("s4", 1)):
        floor.sell(order_id, quantity, 100, at_close=True)
    assert told(floor.buy("b1", 6, limit, at_close=True)) == [
        "accepted b1",
        "trade 3@100 b1/s1",
        "trade 2@100 b1/s2",
        "trade 1@100 b1/s3",
    ]
    assert told(floor.buy("b2", 3, limit, FOK, at_close=True)) == ["accepted b2", "trade 3@100 b2/s3"]
    assert floor.depth() == ([], ["1@100"])


@pytest.mark.clause("XB III 9.1.2")
def test_book_or_cancel_is_rejected_in_trade_at_close_only_if_it_would_trade():
    floor = trade_at_close()
    floor.sell("s", 1, 100, at_close=True)
    assert told(floor.buy("b", 1, 100, BOC, at_close=True)) == ["rejected boc-would-trade XB III 9.1.2"]
    assert told(floor.buy("b", 1, 100, BOC)) == ["accepted b"]


@pytest.mark.clause("XB III 9.2")
def test_a_flagged_order_that_sleeps_takes_no_part_in_trade_at_close():
    floor = trade_at_close()
    floor.sell("s", 1, 100, at_close=True)
    assert told(floor.buy("b", 1, 100, at_close=True, restriction=Restriction.OPENING)) == ["accepted b"]


@pytest.mark.clause("XT 15.3.23")
def test_an_order_whose_limit_refuses_the_auction_price_is_no_part_of_the_surplus():
    floor = Floor("xtend", "08:45")
    floor.sell("s", 10, 100)
    floor.sell("too-high", 5, 101)
    floor.buy("b", 4, 100)
    floor.advance("09:00")
    assert floor.view().surplus == -6
    assert told(floor.buy("b2", 8, 101, IOC, restriction=Restriction.SURPLUS)) == [
        "accepted b2",
        "trade 6@100 b2/s",
        "deleted b2 2 ioc-unfilled",
        "09:00 continuous",
    ]


@pytest.mark.clause("XB III 15.3 trade-at-close")
def test_a_flagged_sell_whose_limit_refuses_the_closing_price_does_not_trade():
    floor = trade_at_close()
    floor.buy("b", 1, 102, at_close=True)
    assert told(floor.sell("s", 1, 101, at_close=True)) == ["accepted s"]


@pytest.mark.clause("XB III 15.3 trade-at-close")
def test_trade_at_close_follows_balancing_where_a_market_has_both():
    floor = Floor("xbond", "17:01", balancing=2)
    floor.buy("b", 2, 100)
    floor.sell("s", 1, 100)
    assert told(floor.advance("17:10"))[2:] == ["17:05 balancing", "17:07 trade-at-close"]
