import pytest

from tests.trading.engine.floor import TUESDAY, Floor, told, units
from trading.engine import Halt, ResetPrices, Resume, Validity


@pytest.mark.clause("XT 9.1.1")
def test_a_stop_hides_until_a_later_trade_reaches_it_and_queues_from_then():
    floor = Floor("xtend")
    assert told(floor.buy("stop", 5, 99, stop_price=100)) == ["accepted stop"]
    floor.buy("plain", 5, 99)
    assert told(floor.trade("99.99"))[2:] == ["trade 1@99.99 b99.99/s99.99"]
    assert floor.depth() == (["5@99"], [])
    assert told(floor.trade(100))[3:] == ["triggered stop", "woken stop"]
    assert told(floor.sell("s", 6, 99)) == ["accepted s", "trade 5@99 plain/s", "trade 1@99 stop/s"]


@pytest.mark.clause("XT 9.1.1")
def test_a_stop_market_triggered_by_an_auction_enters_the_next_phase_as_ioc():
    floor = Floor("xtend", "08:45")
    floor.sell("stop", 5, stop_price=100)
    floor.buy("b", 2, 99)
    floor.trade(100)
    assert told(floor.advance("09:00"))[2:] == [
        "triggered stop",
        "09:00 continuous",
        "woken stop",
        "trade 2@99 b/stop",
        "deleted stop 3 ioc-unfilled",
    ]


def test_an_untriggered_stop_can_be_cancelled():
    floor = Floor("xtend")
    floor.buy("stop", 5, stop_price=100)
    assert told(floor.cancel("stop")) == ["deleted stop 5 cancelled"]
    assert told(floor.trade(100))[3:] == []


@pytest.mark.clause("XT 13.6.1")
def test_stops_wake_by_side_type_limit_stop_price_and_time():
    floor = Floor("xtend")
    floor.sell("sell-low", 1, 104, stop_price=100)
    floor.sell("sell-high", 1, 104, stop_price=101)
    floor.buy("worse", 1, 97, stop_price=90)
    floor.buy("high", 1, 98, stop_price=100)
    floor.buy("low", 1, 98, stop_price=99)
    floor.buy("late", 1, 98, stop_price=99)
    floor.buy("market", 1, stop_price=100)
    turn = ["market", "low", "late", "high", "worse", "sell-high", "sell-low"]
    assert told(floor.trade(100))[3:] == [
        *(f"triggered {name}" for name in turn),
        "woken market",
        "deleted market 1 ioc-unfilled",
        *(f"woken {name}" for name in turn[1:]),
    ]


@pytest.mark.clause("XT 13.6.1")
def test_stops_that_a_stop_triggers_queue_behind():
    floor = Floor("xtend")
    floor.sell("s", 1, 101)
    floor.buy("first", 1, 101, stop_price=100)
    floor.buy("second", 1, 98, stop_price=100)
    floor.buy("third", 1, 99, stop_price=101)
    assert told(floor.trade(100))[5:] == [
        "woken first",
        "trade 1@101 first/s",
        "triggered third",
        "woken second",
        "woken third",
    ]


@pytest.mark.clause("XT 13.6.1")
def test_in_an_interruption_stop_limits_join_the_call_and_stop_markets_wait():
    floor = Floor("xtend")
    floor.sell("s", 9, 106)
    floor.buy("first", 1, stop_price=100)
    floor.buy("market", 2, stop_price=100)
    floor.buy("limit", 3, 106, stop_price=100)
    assert told(floor.trade(100))[6:] == [
        "woken first",
        "deleted first 1 ioc-unfilled",
        "10:00 volatility-call",
        "woken limit",
    ]
    assert told(floor.advance("10:03"))[1:] == [
        "trade 3@106 limit/s",
        "10:03 continuous",
        "woken market",
        "trade 2@106 market/s",
    ]


@pytest.mark.clause("XT 11.4.1")
def test_carried_over_orders_that_break_the_price_limit_go_and_a_stop_only_when_it_triggers():
    floor = Floor("xtend")
    floor.buy("limit", 1, 90, validity=Validity.GTC)
    floor.buy("edge", 1, 75, validity=Validity.GTC)
    floor.buy("stop", 1, 90, stop_price=75, validity=Validity.GTC)
    floor.do(Halt)
    assert told(floor.do(ResetPrices, price_limit=100)) == ["pricesreset"]
    floor.do(Resume)
    floor.advance("18:00")
    floor.do(ResetPrices, reference_price=units(75), base_price=units(50), price_limit=0)
    assert told(floor.next_day("08:15")) == ["deleted limit 1 price-limit-broken", "08:15 pre-trading"]
    floor.advance("10:00", TUESDAY)
    assert told(floor.sell("s", 1, 75)) == [
        "accepted s",
        "trade 1@75 edge/s",
        "triggered stop",
        "deleted stop 1 price-limit-broken",
    ]
