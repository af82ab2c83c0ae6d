import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exchange.markets.market import Market
from tests.trading.engine.floor import ABC, Floor, units
from trading.engine import Accepted, Deleted, Execution, LevelView, Reason, Side, Traded


@pytest.mark.clause("XB III 13.2")
def test_priority_is_price_then_time_at_the_resting_price(market):
    floor = Floor(market)
    floor.sell("dear", 5, "101")
    floor.sell("first", 5, "100")
    floor.sell("second", 5, "100")
    assert floor.buy("b", 12, "102") == [
        Accepted(floor.now, ABC, "b", "M1", Side.BUY, 12, units("102")),
        Traded(floor.now, ABC, units("100"), 5, "b", "first"),
        Traded(floor.now, ABC, units("100"), 5, "b", "second"),
        Traded(floor.now, ABC, units("101"), 2, "b", "dear"),
    ]


def test_ioc_trades_what_it_can_and_never_rests(market):
    floor = Floor(market)
    floor.buy("b1", 5, "100")
    floor.buy("b2", 5, "99")
    assert floor.sell("s", 8, "100", Execution.IOC) == [
        Accepted(floor.now, ABC, "s", "M1", Side.SELL, 8, units("100"), Execution.IOC),
        Traded(floor.now, ABC, units("100"), 5, "b1", "s"),
        Deleted(floor.now, ABC, "s", 3, Reason.IOC_UNFILLED),
    ]
    assert floor.view().asks == ()


@pytest.mark.clause("XB III 6.3")
def test_reference_price_is_the_registration_price_until_the_last_trade_replaces_it(market):
    floor = Floor(market, reference="98")
    floor.sell("s1", 1, "99")
    floor.sell("s2", 1, "100")
    assert floor.view().reference_price == units("98")
    floor.buy("b", 2, "101")
    assert floor.view().reference_price == units("100")


def test_view_shows_the_best_levels_first(market):
    floor = Floor(market)
    for number, price in enumerate(["98", "99", "97", "99"]):
        floor.buy(f"b{number}", 5, price)
    assert floor.view(levels=2).bids == (LevelView(units("99"), 10, 2), LevelView(units("98"), 5, 1))


orders = st.tuples(st.sampled_from(Side), st.integers(1, 9), st.integers(98, 102), st.booleans())


@settings(derandomize=True, database=None, deadline=None, max_examples=100)
@given(st.lists(orders | st.integers(0, 50), min_size=10, max_size=50))
def test_matching_agrees_with_a_list_that_is_searched_for_every_piece(steps):
    floor = Floor(Market.XTEND)
    pieces = []  # (price, id, side) for each resting piece, oldest first
    for number, step in enumerate(steps):
        if isinstance(step, int):
            if pieces:
                victim = pieces[step % len(pieces)]
                assert floor.cancel(victim[1]) == [
                    Deleted(floor.now, ABC, victim[1], pieces.count(victim), Reason.CANCELLED)
                ]
                pieces = [piece for piece in pieces if piece != victim]
            continue
        side, quantity, limit, ioc = step
        sign, expected = 1 if side is Side.BUY else -1, []
        for _ in range(quantity):
            if within := [p for p in pieces if p[2] is not side and sign * p[0] <= sign * limit]:
                best = min(within, key=lambda piece: sign * piece[0])
                pieces.remove(best)
                expected.append((units(best[0]), *(str(number), best[1])[::sign]))
            elif not ioc:
                pieces.append((limit, str(number), side))
        events = floor.order(side, str(number), quantity, limit, Execution.IOC if ioc else Execution.NONE)
        trades = [event for event in events if isinstance(event, Traded)]
        assert [(t.price, t.buy, t.sell) for t in trades for _ in range(t.quantity)] == expected
