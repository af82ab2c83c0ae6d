import pytest

from tests.trading.engine.floor import ABC, Floor, at, told, units
from trading.engine import Execution, Freeze, Phase, PhaseChanged, Release

IOC, FOK = Execution.IOC, Execution.FOK


def extended(market):
    floor = Floor(market)
    floor.trade(125, 5)
    assert told(floor.advance("10:03")) == ["10:03 extended-volatility"]
    return floor


@pytest.mark.clause("XB III 16.13")
def test_matching_stops_before_the_first_trade_outside_the_corridor_of_the_orders_arrival():
    floor = Floor("xtend")
    for price in ("103", "105", "105.01"):
        floor.sell(f"s{price}", 1, price)
    *events, call = floor.buy("b", 3, 106)
    assert told(events) == ["accepted b", "trade 1@103 b/s103", "trade 1@105 b/s105"]
    assert call == PhaseChanged(floor.now, ABC, Phase.VOLATILITY_CALL, at("10:03"))
    assert floor.depth() == (["1@106"], ["1@105.01"])


@pytest.mark.clause("XB III 6.6")
@pytest.mark.clause("XB III 6.3")
def test_trades_move_the_dynamic_corridor_but_only_an_auction_or_a_night_the_static_one():
    floor = Floor("xtend")
    assert told(floor.trade(105) + floor.trade(110))[-1] == "trade 1@110 b110/s110"
    controls = floor.engine.controls(ABC)
    assert controls.dynamic_corridor == (units("104.5"), units("115.5"))
    assert controls.static_corridor == (units(90), units(110))
    assert told(floor.trade(111))[-1] == "10:00 volatility-call"
    floor.advance("10:03")
    floor.trade(112)
    assert floor.engine.controls(ABC).static_price == units(111)
    floor.next_day("08:00")
    assert floor.engine.controls(ABC).static_price == units(112)


@pytest.mark.clause("XT 16.13")
def test_an_ioc_order_starts_the_interruption_and_is_deleted(market):
    floor = Floor(market)
    floor.sell("s", 1, 111)
    assert told(floor.buy("b", 1, None, IOC)) == [
        "accepted b",
        "deleted b 1 ioc-unfilled",
        "10:00 volatility-call",
    ]


@pytest.mark.clause("XB III 16.14")
def test_fill_or_kill_never_starts_one(market):
    floor = Floor(market)
    floor.sell("s1", 1, 100)
    floor.sell("s2", 1, 111)
    assert told(floor.buy("b", 2, 111, FOK)) == ["accepted b", "deleted b 2 fok-unfilled"]


@pytest.mark.clause("XB III 16.22")
def test_the_call_ends_in_continuous_trading_with_or_without_a_trade_and_never_in_balancing():
    floor = Floor("xtend")
    floor.sell("surplus", 5, 110)
    floor.buy("b", 1, 110)
    assert floor.advance("10:02:59.999999") == []
    assert told(floor.advance("10:03")) == [
        "auction 1@110 XT 13.8.1",
        "trade 1@110 b/surplus",
        "10:03 continuous",
    ]
    floor.trade(100)
    floor.cancel("b100")
    assert told(floor.advance("10:06")) == ["10:06 continuous"]


@pytest.mark.clause("XB III 16.22")
def test_a_running_interruption_becomes_the_closing_call(market):
    floor = Floor(market, "16:58")
    floor.trade(111)
    assert told(floor.advance("17:04")) == ["17:00 closing-call"]


@pytest.mark.clause("XB III 16.22")
@pytest.mark.parametrize(("released", "end"), [("17:02", "17:05"), ("17:10", "17:13")])
def test_an_extended_one_waits_for_its_release_and_the_closing_call_follows(market, released, end):
    floor = extended(market)
    assert floor.advance(released) == []
    assert told(floor.do(Release))[2:] == ["trade 5@125 b125/s125", f"{released} closing-call"]
    assert told(floor.advance("17:19")) == [f"{end} post-trading"]


@pytest.mark.clause("XB III 16.30")
def test_a_scheduled_auction_outside_a_corridor_is_extended_once():
    floor = Floor("xbond", "08:45")
    floor.trade(120)
    assert told(floor.advance("09:10")) == [
        "09:00 volatility-call",
        "auction 1@120 XB III 13.5.1",
        "trade 1@120 b120/s120",
        "09:03 continuous",
    ]


@pytest.mark.clause("XB III 16.23")
def test_beyond_twice_the_corridor_nothing_trades_and_the_close_ends_it_without_a_price():
    floor = Floor("xbond", "08:45")
    floor.trade("120.01")
    assert told(floor.advance("18:00")) == [
        "09:00 volatility-call",
        "09:03 extended-volatility",
        "deleted b120.01 1 expired",
        "deleted s120.01 1 expired",
        "17:20 closed",
    ]


@pytest.mark.clause("XB III 16.26")
@pytest.mark.parametrize(("market", "after"), [("xbond", ["10:03 continuous"]), ("xtend", [])])
def test_on_xbond_an_extended_interruption_ends_when_the_book_uncrosses(market, after):
    assert told(extended(market).cancel("b125")) == ["deleted b125 5 cancelled", *after]


@pytest.mark.clause("XB III 19.1")
@pytest.mark.clause("XB III 16.23")
def test_in_an_xbond_freeze_a_cancellation_waits_and_the_order_still_trades():
    floor = extended("xbond")
    floor.modify("b125", quantity=8)
    assert told(floor.do(Freeze)) == ["frozen"]
    assert (
        told(floor.buy("b", 1, 100) + floor.modify("b125", quantity=1)) == ["rejected frozen XB III 19.1"] * 2
    )
    assert told(floor.cancel("b125") + floor.cancel("b125")) == [
        "cancelpending b125",
        "rejected cancel-pending XB III 19.1.1",
    ]
    assert told(floor.do(Release)) == [
        "released",
        "auction 5@125 XB III 13.5.1",
        "trade 5@125 b125/s125",
        "deleted b125 3 cancelled",
        "10:03 continuous",
    ]


@pytest.mark.clause("XB III 19.1")
def test_an_xtend_freeze_refuses_cancellations_and_needs_an_extended_interruption():
    floor = extended("xtend")
    floor.do(Freeze)
    assert told(floor.cancel("b125")) == ["rejected frozen XT 20.1"]
    floor.do(Release)
    assert told(floor.do(Freeze) + floor.do(Release)) == ["rejected not-extended XT 20.1"] * 2
