"""The last order that each check lets through, and the first that it refuses."""

import pytest

from tests.trading.engine.floor import ABC, Floor, told, units
from trading.engine import (
    Amend,
    Capacity,
    Details,
    Execution,
    LimitTrader,
    OrderType,
    Reason,
    Refuse,
    Rejected,
    Restriction,
)


def answer(events):
    """`accepted`, or the reason for the refusal and what its sentence names."""
    [event] = events
    return f"{event.reason} {event.detail}".strip() if hasattr(event, "reason") else "accepted"


@pytest.mark.clause("XB III 5.1.5")
def test_the_most_pieces_are_accepted_also_in_an_order_with_terms():
    floor = Floor("xbond")
    assert answer(floor.buy("b", 1_000_000_000, "0.01", persistent=False)) == "quantity-too-large 999999999"
    assert answer(floor.buy("b", 999_999_999, "0.01", persistent=False)) == "accepted"


@pytest.mark.clause("XB III 5.1.5")
def test_a_trader_is_told_the_limit_that_the_member_set():
    floor = Floor("xtend")
    floor.handle(LimitTrader(floor.now, "M1", "junior", None, 10))
    assert answer(floor.buy("b", 11, 99, details=Details(trader="junior"))) == "trader-quantity-limit 10"


@pytest.mark.parametrize(
    ("price", "expected"),
    [
        ("0.0001", "accepted"),
        ("9999999999.9999", "value-too-large 30000000"),
        ("10000000000", "price-too-large 9999999999.9999"),
    ],
)
def test_a_price_runs_from_one_tick_to_ten_digits(price, expected):
    assert answer(Floor("xbond", tick="0.0001").buy("b", 1, price, persistent=False)) == expected


@pytest.mark.clause("XB III 7.2")
def test_a_limit_order_needs_a_price_and_a_stop_market_order_a_stop_price_on_a_tick():
    floor = Floor("xtend")
    assert answer(floor.buy("b", 1, type=OrderType.LIMIT)) == "price-missing"
    assert answer(floor.buy("b", 1, stop_price="101.001")) == "off-tick 0.01"


@pytest.mark.clause("XT 9.1.1")
@pytest.mark.parametrize("terms", [{"execution": Execution.IOC}, {"restriction": Restriction.CLOSING}])
def test_a_stop_order_takes_no_other_restriction(terms):
    assert answer(Floor("xtend").buy("b", 1, 101, stop_price=101, **terms)) == "stop-combination"


@pytest.mark.clause("BT 14.1.5")
@pytest.mark.parametrize("side", ["buy", "sell"])
@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ({}, "accepted"),
        ({"execution": Execution.BOC}, "strike-match-combination"),
        ({"restriction": Restriction.OPENING}, "strike-match-combination"),
    ],
)
def test_a_strike_match_bound_may_equal_the_limit_but_takes_no_other_restriction(side, terms, expected):
    assert answer(getattr(Floor("beta"), side)("a", 1, 100, bound=100, **terms)) == expected


@pytest.mark.clause("XB III 15.3 trade-at-close")
def test_only_xbond_offers_the_trade_at_close_flag():
    assert answer(Floor("xtend").buy("b", 1, 100, at_close=True)) == "not-offered at-close"


@pytest.mark.clause("XT 8.11")
@pytest.mark.parametrize(
    ("quantity", "peak", "expected"),
    [
        (200, 0, "invalid-peak"),
        (200, 1, "peak-too-small 10"),
        (201, 10, "peak-too-small 11"),
        (199, 10, "iceberg-too-small 200"),
        (200, 10, "accepted"),
        (200, 200, "accepted"),
    ],
)
def test_an_iceberg_may_just_meet_each_minimum(quantity, peak, expected):
    floor = Floor("xtend")
    floor.do(Amend, units("0.01"), 1, units(100), "EUR", minimum_iceberg=200)
    assert answer(floor.buy("b", quantity, 100, peak=peak)) == expected


@pytest.mark.clause("XB III 7.3")
def test_an_order_cannot_pass_for_a_side_of_a_quote():
    floor = Floor("xbond")
    [accepted] = floor.buy("b", 1, 99, quote="q")
    assert accepted.terms.quote == ""


@pytest.mark.clause("XB III 7.3")
@pytest.mark.parametrize("taken", ["q", "q:ask"])
def test_a_quote_cannot_take_an_orders_id(taken):
    floor = Floor("xbond")
    floor.buy(taken, 1, 90)
    assert answer(floor.quote("q", 99, 101)) == "duplicate-id"


@pytest.mark.clause("XB III 5.1.4")
def test_a_confirmed_quote_beyond_the_corridor_is_accepted_with_its_details():
    floor, details = Floor("xbond"), Details(Capacity.MARKET_MAKER, trader="senior")
    assert answer(floor.quote("q", 111, 112, confirmed=False)) == "price-not-confirmed 110"
    assert [event.details for event in floor.quote("q", 111, 112, details=details)] == [details] * 2


@pytest.mark.clause("XB III 7.3")
def test_cancelling_one_side_of_a_quote_cancels_both():
    floor = Floor("xbond")
    floor.quote("q", 99, 101)
    assert told(floor.cancel("q:ask")) == ["deleted q:bid 5 cancelled", "deleted q:ask 5 cancelled"]


def test_a_request_refused_before_the_engine_gets_the_markets_clause():
    floor = Floor("xtend")
    assert floor.do(Refuse, "b", Reason.OFF_TICK, "0.01") == [
        Rejected(floor.now, ABC, "b", Reason.OFF_TICK, "XT 7.2", "0.01")
    ]
