import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exchange.markets.market import Market
from exchange.markets.values import Percent
from tests.trading.engine.floor import ABC, Floor, at, told, units
from trading.engine import AuctionHeld, AuctionRow, Phase, PhaseChanged, PriceRule, Traded

WIDE = Percent(10_000)
UNGUARDED = {"dynamic_corridor": WIDE, "static_corridor": WIDE, "price_limit": Percent(0)}


def open_with(market, bids, asks, reference, tick="1"):
    """The opening auction's price and quantity, which the indicative ones must have foretold."""
    floor = Floor(market, "08:45", reference=reference, tick=tick, **UNGUARDED)
    for number, (quantity, price) in enumerate(bids):
        floor.buy(f"b{number}", quantity, price)
    for number, (quantity, price) in enumerate(asks):
        floor.sell(f"s{number}", quantity, price)
    view = floor.view()
    trades = [event for event in floor.advance("09:00") if isinstance(event, Traded)]
    assert all(trade.price == view.indicative_price for trade in trades)
    assert sum(trade.quantity for trade in trades) == (view.indicative_quantity or 0)
    return view.indicative_price, view.indicative_quantity


@pytest.mark.clause("XB III 13.2")
def test_an_auction_pairs_the_sides_in_priority_order(market):
    floor = Floor(market, "08:45", balancing=0)
    floor.buy("b1", 4, "100")
    floor.buy("b2", 4, "100")
    floor.buy("b3", 3, "101")
    floor.sell("s1", 4, "100")
    floor.sell("s2", 5, "99")
    time, price = at("09:00"), units("100")
    clause = {"xbond": "XB III 13.5.1", "xtend": "XT 13.8.1", "beta": "BT 18.8.1"}[market]
    assert floor.advance("09:00") == [
        AuctionHeld(time, ABC, price, 9, PriceRule.LARGEST_QUANTITY, clause),
        Traded(time, ABC, price, 3, "b3", "s2", auction=True),
        Traded(time, ABC, price, 2, "b1", "s2", auction=True),
        Traded(time, ABC, price, 2, "b1", "s1", auction=True),
        Traded(time, ABC, price, 2, "b2", "s1", auction=True),
        PhaseChanged(time, ABC, Phase.CONTINUOUS),
    ]


@pytest.mark.clause("XB III 13.5.1")
def test_xbond_finds_the_smallest_surplus_among_billions_of_empty_ticks():
    bids, asks = [(5, "900000"), (2, "1")], [(5, "1"), (3, "900000")]
    assert open_with(Market.XBOND, bids, asks, "1", tick="0.0001") == (units("1.0001"), 5)


@pytest.mark.clause("XB III 13.5.2")
@pytest.mark.parametrize(("demand", "supply", "price"), [(7, 5, 103), (5, 7, 97)])
def test_a_one_sided_surplus_pushes_the_price_its_way(market, demand, supply, price):
    assert open_with(market, [(demand, 103)], [(supply, 97)], "100") == (units(price), 5)


@pytest.mark.clause("XB III 13.5.3")
@pytest.mark.parametrize(
    ("reference", "price"), [(90, 100), (100, 100), ("100.9", 100), (101, 101), (110, 101)]
)
def test_xbond_settles_a_surplus_on_both_sides_by_the_reference_price(reference, price):
    bids, asks = [(5, 103), (2, 100)], [(5, 97), (2, 101)]
    assert open_with(Market.XBOND, bids, asks, reference) == (units(price), 5)


@pytest.mark.clause("XB III 13.5.4")
@pytest.mark.parametrize(
    ("reference", "price"), [(90, 97), (99, 99), ("99.4", 99), ("99.5", 100), (110, 103)]
)
def test_xbond_without_a_surplus_takes_the_tick_nearest_the_reference_price(reference, price):
    assert open_with(Market.XBOND, [(5, 103)], [(5, 97)], reference) == (units(price), 5)


@pytest.mark.clause("XT 13.8.6")
@pytest.mark.parametrize(
    ("limits", "reference", "price"),
    [
        ((96, 98, 102, 104), 90, 96),
        ((96, 98, 102, 104), 110, 104),
        ((96, 98, 102, 104), 99, 98),
        ((96, 98, 102, 104), 100, 104),  # midway
        ((96, 98, 102, 104), 97, 98),  # equally near two
        ((96, 100, 102, 104), 100, 100),  # midway, but itself among the tied prices
    ],
)
def test_xtend_settles_other_ties_among_the_limit_prices(limits, reference, price):
    bids, asks = [(2, limits[1]), (5, limits[3])], [(5, limits[0]), (2, limits[2])]
    assert open_with(Market.XTEND, bids, asks, reference) == (units(price), 5)


def tied_prices(candidates, bids, asks):
    """The largest executable quantity, and the surplus at each price that has it with the least surplus."""
    table = {
        price: (sum(q for q, limit in bids if limit >= price), sum(q for q, limit in asks if limit <= price))
        for price in candidates
    }
    most = max(min(row) for row in table.values())
    surpluses = {price: row[0] - row[1] for price, row in table.items() if min(row) == most}
    least = min(map(abs, surpluses.values()))
    return most, {price: surplus for price, surplus in surpluses.items() if abs(surplus) == least}


def nearest(prices, reference):
    return min(sorted(prices, reverse=True), key=lambda price: abs(price - reference))


def xbond_by_the_book(bids, asks, reference):
    quantity, tied = tied_prices(range(2, 40, 2), bids, asks)
    buying, selling = [p for p in tied if tied[p] > 0], [p for p in tied if tied[p] < 0]
    if len(buying) == len(tied):
        return max(tied), quantity
    if len(selling) == len(tied):
        return min(tied), quantity
    if buying:
        return min(selling) if reference >= min(selling) else max(buying), quantity
    return nearest(tied, reference), quantity


def xtend_by_the_book(bids, asks, reference):
    quantity, tied = tied_prices({limit for _, limit in bids + asks}, bids, asks)
    if min(tied.values()) > 0:
        return max(tied), quantity
    if max(tied.values()) < 0:
        return min(tied), quantity
    if reference in tied:
        return reference, quantity
    if reference - min(tied) == max(tied) - reference:
        return max(tied), quantity
    return nearest(tied, reference), quantity


# Small quantities make ties common. The tick is 2, so an odd reference price is off the tick.
side = st.lists(st.tuples(st.integers(1, 2), st.sampled_from(range(10, 26, 2))), min_size=1, max_size=5)


@pytest.mark.parametrize(
    ("market", "model"), [(Market.XBOND, xbond_by_the_book), (Market.XTEND, xtend_by_the_book)]
)
@pytest.mark.clause("XB III 13.5.1")
@pytest.mark.clause("XT 13.8.1")
@settings(derandomize=True, database=None, deadline=None, max_examples=200)
@given(bids=side, asks=side, reference=st.integers(8, 26))
def test_the_auction_agrees_with_trying_every_price(market, model, bids, asks, reference):
    price, quantity = model(bids, asks, reference)
    expected = (units(price), quantity) if quantity else (None, None)
    assert open_with(market, bids, asks, reference, tick="2") == expected


@pytest.mark.clause("XB III 13.5.2.1")
@pytest.mark.parametrize(("reference", "price"), [(95, 99), (103, 103)])
def test_market_orders_beyond_the_whole_other_side_trade_nearest_the_reference_price(reference, price):
    floor = Floor("xbond", "08:45", reference=reference)
    floor.buy("b", 9)
    floor.sell("s", 5, 99)
    assert told(floor.advance("09:00")) == [
        f"auction 5@{price} XB III 13.5.2.1",
        f"trade 5@{price} b/s",
        "09:00 continuous",
    ]


@pytest.mark.clause("XB III 13.5.4")
def test_market_orders_alone_trade_at_the_reference_price():
    floor = Floor("xbond", "08:45")
    floor.buy("b", 9)
    floor.sell("s", 5)
    assert told(floor.advance("09:00")) == [
        "auction 5@100 XB III 13.5.5",
        "trade 5@100 b/s",
        "09:00 continuous",
    ]


def test_the_table_shows_each_limit_and_the_price_between_them_before_and_after_the_auction():
    floor = Floor("xbond", "08:45")
    floor.buy("b1", 5, 103)
    floor.buy("b2", 2, 97)
    floor.sell("s", 5, 97)
    rows = (AuctionRow(units(97), 7, 5), AuctionRow(units(100), 5, 5), AuctionRow(units(103), 5, 5))
    table = floor.engine.auction_table(ABC)
    assert (table.price, table.quantity, table.clause, table.rows) == (units(100), 5, "XB III 13.5.4", rows)
    assert floor.advance("09:00")[0].table == rows
    assert floor.engine.auction_table(ABC) is None


@pytest.mark.clause("BT 14.1.5")
@pytest.mark.parametrize(
    ("side", "bound", "trades"),
    [("buy", 100, True), ("buy", 101, False), ("sell", 100, True), ("sell", 99, False)],
)
def test_a_strike_match_order_counts_only_between_its_bound_and_its_limit(side, bound, trades):
    floor = Floor("beta", balancing=0)
    floor.buy("b", 10, 100)
    getattr(floor, side)("strike", 2, 102 if side == "buy" else 98, bound=bound)
    assert floor.depth() == (["10@100"], [])
    assert told(floor.advance("17:00")) == ["17:00 closing-call", "woken strike"]
    floor.sell("s", 10, 100)
    events = told(floor.advance("17:05"))
    assert events[0].startswith("auction 10@100")
    assert any(event.startswith("trade") and "strike" in event for event in events) is trades


@pytest.mark.clause("BT 14.1.5")
def test_only_beta_offers_strike_match_and_the_bound_must_leave_room():
    assert told(Floor("xtend").buy("b", 1, 100, bound=99)) == ["rejected not-offered XT 7.2"]
    assert told(Floor("beta").buy("b", 1, 100, bound=101)) == ["rejected bound-beyond-limit BT 14.1.5"]
