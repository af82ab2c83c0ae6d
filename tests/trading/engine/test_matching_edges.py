"""Continuous trading at the very edge of a corridor, and the stops that it triggers."""

import pytest

from tests.trading.engine.floor import ABC, Floor, at, told, units
from trading.engine import Engine, Execution, Halt, ResetPrices, Restriction, Resume, Validity

FOK = Execution.FOK


@pytest.mark.clause("XB III 16.13")
@pytest.mark.parametrize("execution", [Execution.NONE, FOK])
@pytest.mark.parametrize("edge", [95, 105])
def test_a_price_on_either_edge_of_the_corridor_is_inside(edge, execution):
    floor = Floor("xtend")
    floor.sell("s", 1, edge)
    assert told(floor.buy("b", 1, edge, execution)) == ["accepted b", f"trade 1@{edge} b/s"]


@pytest.mark.clause("XB III 13.6.3")
@pytest.mark.clause("XB III 16.14")
@pytest.mark.parametrize(
    ("limit", "outcome"),
    [(None, "trade 5@100 b/s"), (110, "trade 5@110 b/s"), ("110.01", "deleted s 5 fok-unfilled")],
)
def test_fill_or_kill_meets_a_resting_market_order_only_inside_the_corridor(limit, outcome):
    floor = Floor("xbond")
    floor.buy("b", 5)
    assert told(floor.sell("s", 5, limit, FOK)) == ["accepted s", outcome]


@pytest.mark.clause("XT 11.4.1")
def test_a_carried_over_stop_limit_inside_the_price_limit_enters_the_book():
    floor = Floor("xtend")
    floor.buy("stop", 1, 99, stop_price=101, validity=Validity.GTC)
    floor.next_day("10:00")
    assert told(floor.trade(101))[-2:] == ["triggered stop", "woken stop"]
    assert floor.depth() == (["1@99"], [])


@pytest.mark.clause("XT 11.4.1")
def test_a_price_limit_narrowed_within_the_day_spares_that_days_stop_limit():
    floor = Floor("xtend")
    floor.buy("stop", 1, 120, stop_price=101)
    floor.do(Halt)
    floor.do(ResetPrices, price_limit=1000)
    floor.do(Resume)
    floor.advance("10:05")
    assert told(floor.trade(101))[-2:] == ["triggered stop", "woken stop"]
    assert floor.depth() == (["1@120"], [])


@pytest.mark.clause("XT 9.1.1")
def test_a_stop_triggered_by_a_modification_enters_at_once():
    floor = Floor("xtend")
    floor.sell("s", 2, 101)
    floor.buy("stop", 1, stop_price=101)
    floor.buy("b", 1, 99)
    assert told(floor.modify("b", price=101)) == [
        "modified b to the back",
        "trade 1@101 b/s",
        "triggered stop",
        "woken stop",
        "trade 1@101 stop/s",
    ]


@pytest.mark.clause("XB III 9.1.2")
def test_a_sleeping_book_or_cancel_order_is_accepted_across_the_spread():
    floor = Floor("xtend")
    floor.sell("s", 1, 100)
    assert told(floor.buy("b", 1, 100, Execution.BOC, restriction=Restriction.CLOSING)) == ["accepted b"]


@pytest.mark.clause("XT 9.1.1")
@pytest.mark.parametrize(("side", "stop_price"), [("buy", "100.0001"), ("sell", "99.9999")])
def test_a_stop_waits_while_trades_stay_one_tick_short_of_it(side, stop_price):
    floor = Floor("xtend", tick="0.0001")
    getattr(floor, side)("stop", 1, stop_price=stop_price)
    assert told(floor.trade(100))[-1] == "trade 1@100 b100/s100"
    assert "triggered stop" in told(floor.trade(stop_price))


@pytest.mark.clause("XB III 13.2")
def test_a_cancellation_in_the_middle_of_a_level_leaves_the_others_in_turn():
    floor = Floor("xtend")
    for order_id in ("b1", "b2", "b3", "b4"):
        floor.buy(order_id, 1, 100)
    floor.cancel("b2")
    floor.cancel("b3")
    assert told(floor.sell("s", 3, 100))[1:] == ["trade 1@100 b1/s", "trade 1@100 b4/s"]


@pytest.mark.clause("XT 8.5")
def test_an_iceberg_keeps_its_place_down_to_the_last_piece_of_its_peak():
    floor = Floor("xtend")
    floor.buy("iceberg", 200, 100, peak=20)
    floor.buy("behind", 1, 100)
    floor.sell("s1", 19, 100)
    floor.modify("iceberg", quantity=150)
    assert floor.depth() == (["2@100"], [])
    assert told(floor.sell("s2", 2, 100))[1:] == ["trade 1@100 iceberg/s2", "trade 1@100 behind/s2"]


@pytest.mark.clause("XT 9.1.1")
def test_a_stop_is_not_triggered_by_an_auction_that_ended_just_before_it_arrived():
    floor = Floor("xtend", "08:45")
    floor.trade(100)
    floor.now = at("09:00")
    assert told(floor.buy("stop", 1, stop_price=100))[-2:] == ["09:00 continuous", "accepted stop"]


@pytest.mark.clause("XB III 6.3")
def test_the_dynamic_corridor_is_centred_on_the_last_trade_after_a_restart():
    floor = Floor("xtend")
    restored = Engine.restore(floor.engine.snapshot(), floor.trade(104))
    assert restored.controls(ABC).dynamic_corridor == (units("98.8"), units("109.2"))
