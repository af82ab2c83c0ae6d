import pytest

from tests.trading.engine.floor import Floor, told, units
from trading.engine import NO_DETAILS, Amend, Execution, OrderType, Restriction, Validity

IOC, FOK, BOC = Execution.IOC, Execution.FOK, Execution.BOC


@pytest.mark.clause("XB III 8.3")
def test_the_rest_of_an_xbond_market_order_stays_ahead_of_every_limit():
    floor = Floor("xbond")
    floor.sell("s1", 2, 101)
    assert told(floor.buy("market", 5)) == ["accepted market", "trade 2@101 market/s1"]
    floor.buy("limit", 5, 102)
    assert (floor.view().market_bids, floor.depth()) == (3, (["5@102"], []))
    assert told(floor.sell("s2", 4, 99)) == ["accepted s2", "trade 3@102 market/s2", "trade 1@102 limit/s2"]


@pytest.mark.clause("XB III 8.3")
@pytest.mark.parametrize("terms", [{"peak": 100}, {"stop_price": 101}])
def test_xbond_has_no_icebergs_or_stops(terms):
    assert told(Floor("xbond").buy("b", 200, 100, **terms)) == ["rejected not-offered XB III 7.2"]


@pytest.mark.clause("XB III 13.6.3")
@pytest.mark.parametrize(
    ("resting", "best_limit", "incoming", "price"),
    [
        ("buy", 98, 99, 100), ("buy", 101, 99, 101), ("buy", 101, 103, 103), ("buy", 98, None, 100),
        ("sell", 102, 101, 100), ("sell", 99, 101, 99), ("sell", 99, 97, 97), ("sell", 99, None, 99),
    ],
)  # fmt: skip
def test_a_resting_market_order_never_trades_at_zero_or_infinity(resting, best_limit, incoming, price):
    floor = Floor("xbond")
    rest, meet = (floor.buy, floor.sell) if resting == "buy" else (floor.sell, floor.buy)
    rest(resting, 5)
    rest("limit", 5, best_limit)
    other = "sell" if resting == "buy" else "buy"
    assert told(meet(other, 5, incoming)) == [f"accepted {other}", f"trade 5@{price} buy/sell"]


@pytest.mark.clause("XT 8.3")
def test_an_xtend_market_order_never_rests():
    floor = Floor("xtend")
    floor.sell("s1", 2, 101)
    floor.sell("s2", 2, 102)
    assert told(floor.buy("b", 5)) == ["rejected market-order-cannot-rest XT 8.3"]
    assert told(floor.buy("b", 5, None, IOC)) == [
        "accepted b",
        "trade 2@101 b/s1",
        "trade 2@102 b/s2",
        "deleted b 1 ioc-unfilled",
    ]


@pytest.mark.clause("XT 8.12")
def test_market_to_limit_trades_at_the_best_level_only():
    floor, to_limit = Floor("xtend"), OrderType.MARKET_TO_LIMIT
    assert told(floor.buy("b0", 5, None, IOC, type=to_limit)) == ["accepted b0", "deleted b0 5 ioc-unfilled"]
    floor.sell("s1", 2, 101)
    floor.sell("s2", 9, 102)
    assert told(floor.buy("b", 5, type=to_limit)) == ["rejected market-to-limit-cannot-rest XT 8.13"]
    assert told(floor.buy("b1", 5, None, FOK, type=to_limit)) == ["accepted b1", "deleted b1 5 fok-unfilled"]
    assert told(floor.buy("b", 5, None, IOC, type=to_limit)) == [
        "accepted b",
        "trade 2@101 b/s1",
        "deleted b 3 ioc-unfilled",
    ]


@pytest.mark.clause("XB III 9.3.4")
def test_fill_or_kill_trades_all_or_nothing(market):
    floor = Floor(market)
    floor.sell("s1", 2, 100)
    floor.sell("s2", 2, 101)
    assert told(floor.buy("b1", 5, 101, FOK)) == ["accepted b1", "deleted b1 5 fok-unfilled"]
    assert told(floor.buy("b2", 4, 101, FOK)) == ["accepted b2", "trade 2@100 b2/s1", "trade 2@101 b2/s2"]


@pytest.mark.clause("XT 9.1.2.1")
@pytest.mark.parametrize("clock", ["08:20", "08:45", "17:10"])
def test_outside_continuous_trading_xtend_takes_a_stop_market_but_nothing_immediate(clock):
    floor = Floor("xtend", clock)
    assert told(floor.buy("b", 5, None, FOK)) == ["rejected ioc-outside-continuous XT 9.1.3.1"]
    assert told(floor.buy("b", 5, stop_price=101, validity=Validity.GTC)) == ["accepted b"]
    assert told(Floor("xbond", clock).buy("b", 5, 100, FOK)) == ["accepted b", "deleted b 5 fok-unfilled"]


@pytest.mark.clause("XB III 9.1.2")
def test_book_or_cancel_never_takes_and_never_joins_a_call():
    floor = Floor("xbond")
    floor.sell("s", 5, 100)
    assert told(floor.buy("b", 5, 100, BOC)) == ["rejected boc-would-trade XB III 9.1.2"]
    assert told(floor.buy("b", 5, "99.99", BOC)) == ["accepted b"]
    assert told(floor.advance("17:00")) == ["17:00 closing-call", "deleted b 5 boc-in-call"]
    assert told(floor.buy("b2", 5, 90, BOC)) == ["rejected boc-outside-continuous XB III 9.1.2"]


@pytest.mark.clause("XT 8.5")
def test_an_icebergs_next_peak_joins_the_back_of_its_level():
    floor = Floor("xtend")
    floor.sell("ice", 250, 100, peak=100)
    floor.sell("s", 10, 100)
    assert floor.depth() == ([], ["110@100"])
    assert told(floor.buy("b", 130, 100)) == [
        "accepted b",
        "trade 100@100 b/ice",
        "trade 10@100 b/s",
        "trade 20@100 b/ice",
    ]
    assert floor.depth() == ([], ["80@100"])
    assert told(floor.buy("all", 130, 100, FOK)) == [
        "accepted all",
        "trade 80@100 all/ice",
        "trade 50@100 all/ice",
    ]


@pytest.mark.clause("XT 8.5")
def test_an_incoming_iceberg_trades_beyond_its_peak_and_rests_with_what_is_left_of_one():
    floor = Floor("xtend")
    floor.sell("s", 130, 100)
    assert told(floor.buy("ice", 500, 100, peak=100)) == ["accepted ice", "trade 130@100 ice/s"]
    assert floor.depth() == (["70@100"], [])


@pytest.mark.clause("XT 8.5")
def test_an_iceberg_is_whole_in_a_call_and_afterwards_keeps_its_place_with_a_fresh_peak():
    floor = Floor("xtend", "08:45", balancing=0)
    floor.sell("ice", 500, 100, peak=100)
    floor.sell("s", 10, 100)
    floor.buy("b1", 130, 100)
    assert floor.depth() == (["130@100"], ["510@100"])
    assert told(floor.advance("09:00")) == [
        "auction 130@100 XT 13.8.1",
        "trade 130@100 b1/ice",
        "09:00 continuous",
    ]
    assert floor.depth() == ([], ["110@100"])
    assert told(floor.buy("b2", 1, 100)) == ["accepted b2", "trade 1@100 b2/ice"]


@pytest.mark.clause("XT 8.11")
@pytest.mark.parametrize(
    ("quantity", "price", "terms", "answer"),
    [
        (1000, 100, {"peak": 50}, "accepted b"),
        (1001, 100, {"peak": 50}, "rejected peak-too-small XT 8.11"),
        (200, 100, {"peak": 19}, "rejected peak-too-small XT 8.11"),
        (149, 100, {"peak": 20}, "rejected iceberg-too-small XT 8.10"),
        (200, 50, {"peak": 20}, "rejected iceberg-value-too-small XT 8.10"),
        (200, "50.01", {"peak": 20, "restriction": Restriction.MAIN}, "accepted b"),
        (200, 100, {"peak": 201}, "rejected invalid-peak XT 8.5"),
        (200, 100, {"peak": 20, "execution": IOC}, "rejected iceberg-combination XT 8.6"),
        (200, 100, {"peak": 20, "restriction": Restriction.CLOSING}, "rejected iceberg-combination XT 8.6"),
    ],
)
def test_an_iceberg_meets_its_minimums(quantity, price, terms, answer):
    floor = Floor("xtend")
    floor.do(Amend, units("0.01"), 1, units(100), "EUR", minimum_peak=20, minimum_iceberg=150)
    assert told(floor.buy("b", quantity, price, **terms)) == [answer]


@pytest.mark.clause("XB III 7.3")
def test_a_quote_has_two_sides_and_is_replaced_but_never_modified():
    floor = Floor("xbond")
    floor.sell("s", 2, 99)
    assert told(floor.quote("q1", 99, 101)) == ["accepted q1:bid", "accepted q1:ask", "trade 2@99 q1:bid/s"]
    assert told(floor.modify("q1", quantity=1)) == ["rejected quote-not-modifiable XB III 10.5"]
    assert told(floor.quote("q2", 100, 100)) == ["rejected crossed-quote XB III 7.3"]
    assert told(floor.quote("q2", 98, 102, details=NO_DETAILS)) == ["rejected quote-capacity XB III 7.5"]
    assert told(floor.quote("q2", 98, 102)) == [
        "deleted q1:bid 3 replaced",
        "deleted q1:ask 5 replaced",
        "accepted q2:bid",
        "accepted q2:ask",
    ]
    assert told(floor.cancel("q2")) == ["deleted q2:bid 5 cancelled", "deleted q2:ask 5 cancelled"]


@pytest.mark.clause("XB III 9.2")
@pytest.mark.parametrize(("market", "first"), [("xbond", "later"), ("xtend", "closing")])
def test_a_restricted_order_waits_unseen_and_on_xbond_queues_from_when_it_wakes(market, first):
    floor = Floor(market, balancing=0, trade_at_close=0)
    floor.buy("closing", 5, 100, restriction=Restriction.CLOSING)
    assert told(floor.sell("s", 5, 100, IOC)) == ["accepted s", "deleted s 5 ioc-unfilled"]
    floor.buy("later", 5, 100)
    assert floor.depth() == (["5@100"], [])
    assert told(floor.advance("17:00")) == ["17:00 closing-call", "woken closing"]
    floor.sell("s2", 1, 100)
    assert told(floor.advance("17:05"))[1:] == [
        f"trade 1@100 {first}/s2",
        "17:05 post-trading",
        "slept closing",
    ]


@pytest.mark.clause("XB III 9.2")
def test_auction_only_orders_sleep_through_an_interruption_and_main_phase_orders_do_not():
    floor = Floor("xtend")
    floor.buy("auctions", 5, 99, restriction=Restriction.AUCTIONS)
    floor.buy("main", 5, 98, restriction=Restriction.MAIN)
    assert told(floor.trade(106))[2:] == ["10:00 volatility-call"]
    assert floor.depth() == (["1@106", "5@98"], ["1@106"])
    assert told(Floor("xbond").buy("b", 5, 98, restriction=Restriction.MAIN)) == [
        "rejected not-offered XB III 7.2"
    ]
