"""The price at which a crossed book trades (XB III 13.5, XT 13.8).

Demand and supply change only at a limit price, so the ticks between two limits count as one band, and the
cost follows the number of crossed levels whatever the tick. The price depends only on the few limits around
the point where demand meets supply, so the indicative price does not even visit the others.
"""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Callable
from itertools import accumulate
from operator import attrgetter
from typing import Final

from trading.engine.auction_table import AuctionTable
from trading.engine.book import Book
from trading.engine.day import AuctionRule
from trading.engine.state import Security, State
from trading.engine.terms import HIGHEST_PRICE, AuctionRow, PriceRule, Side


class Band:
    """Neighbouring candidate prices, `low` to `high` inclusive, with the same demand and supply."""

    __slots__ = ("demand", "high", "low", "supply")

    def __init__(self, low: int, high: int, demand: int, supply: int) -> None:
        self.low = low
        self.high = high
        self.demand = demand
        self.supply = supply


Choice = tuple[int, PriceRule]


_MARGIN: Final = 5  # at most two limits share a surplus, so this many on each side hold every tie


def auction_table(state: State, security: Security) -> AuctionTable | None:
    book = security.book
    if not book.crossed:
        return None
    limits = _limit_prices(book, *_crossed_range(book))
    if (table := _choose(state, security, limits if book.bounded else _contenders(limits))) is None:
        return None
    [chosen] = table.rows
    rows = [
        AuctionRow(band.low, band.demand, band.supply)
        for band in limits
        if band.demand and band.supply and band.low != chosen.price
    ]
    insort(rows, chosen, key=attrgetter("price"))
    return AuctionTable(table.price, table.quantity, table.rule, table.clause, tuple(rows))


def indication(state: State, security: Security) -> AuctionTable | None:
    """The table with no row but the auction price's own."""
    book = security.book
    if not book.crossed:
        return None
    # With strike-match orders demand may rise with the price, so that any limit may win.
    limits = _limit_prices(book, *_crossed_range(book)) if book.bounded else _around_crossing(book)
    return _choose(state, security, limits)


def _choose(state: State, security: Security, limits: list[Band]) -> AuctionTable | None:
    candidates, break_tie = _RULES[state.strategies.auction_rule]
    bands = candidates(security, limits)
    quantity = max([min(band.demand, band.supply) for band in bands], default=0)
    if not quantity:
        return None
    largest = [band for band in bands if min(band.demand, band.supply) == quantity]
    least = min([abs(band.demand - band.supply) for band in largest])
    tied = [band for band in largest if abs(band.demand - band.supply) == least]
    if largest[0].low == largest[-1].high:
        price, rule = largest[0].low, PriceRule.LARGEST_QUANTITY
    elif tied[0].low == tied[-1].high:
        price, rule = tied[0].low, PriceRule.SMALLEST_SURPLUS
    else:
        price, rule = break_tie(security, tied)
    chosen = next(band for band in tied if price <= band.high)
    row = AuctionRow(price, chosen.demand, chosen.supply)
    return AuctionTable(price, quantity, rule, state.clause(rule), (row,))


def _crossed_range(book: Book) -> tuple[int, int]:
    """The prices that the best order of each side accepts."""
    assert book.bids.best is not None
    assert book.asks.best is not None
    return book.asks.best.price or 1, book.bids.best.price or HIGHEST_PRICE


def _around_crossing(book: Book) -> list[Band]:
    """Looks ever further from where demand last met supply, until it has that point and its margins."""
    lowest, highest = _crossed_range(book)
    pivot, reach = min(max(book.pivot, lowest), highest), 2 * _MARGIN
    while True:
        prices = sorted({*book.bids.prices_near(pivot, reach), *book.asks.prices_near(pivot, reach)})
        middle = bisect_left(prices, pivot)
        low = max(prices[middle - reach], lowest) if middle >= reach else lowest
        high = min(prices[middle + reach - 1], highest) if middle + reach <= len(prices) else highest
        bands = _limit_prices(book, low, high)
        crossing = _crossing(bands)
        if (low == lowest or crossing >= _MARGIN) and (high == highest or crossing + _MARGIN <= len(bands)):
            book.pivot = bands[min(crossing, len(bands) - 1)].low if bands else pivot
            return _contenders(bands)
        reach *= 4


def _crossing(limits: list[Band]) -> int:
    return sum(band.demand > band.supply for band in limits)


def _contenders(limits: list[Band]) -> list[Band]:
    crossing = _crossing(limits)
    return limits[max(crossing - _MARGIN, 0) : crossing + _MARGIN]


def _limit_prices(book: Book, low: int, high: int) -> list[Band]:
    """A band for each limit price in this range, lowest first."""
    bids = {abs(level.rank): level.quantity for level in book.bids.between(low, high)}
    asks = {level.rank: level.quantity for level in book.asks.between(low, high)}
    demand, supply = book.bids.depth(low), book.asks.depth(low - 1)
    bands = []
    for price in sorted(bids | asks):
        supply += asks.get(price, 0)
        bands.append(Band(price, price, demand, supply))
        demand -= bids.get(price, 0)
    if book.bounded:
        _apply_bounds(book, bands)
    return bands


def _apply_bounds(book: Book, bands: list[Band]) -> None:
    """A strike-match buy does not count below its bound, nor a sell above it (BT 18.8.14)."""
    prices = [band.low for band in bands]
    buys, sells = [0] * (len(bands) + 1), [0] * (len(bands) + 1)  # changes in what is left out, by band
    for order in book.bounded.values():
        if order.level is None or order.terms.bound is None:
            continue
        if order.side is Side.BUY:
            buys[0] += order.quantity
            buys[bisect_left(prices, order.terms.bound)] -= order.quantity
        else:
            sells[bisect_right(prices, order.terms.bound)] += order.quantity
    for band, demand, supply in zip(bands, accumulate(buys), accumulate(sells), strict=False):
        band.demand -= demand
        band.supply -= supply


def _every_tick(security: Security, limits: list[Band]) -> list[Band]:
    ticks, book = security.ticks, security.book
    bands, low, supply = [], ticks.ceiling(1), book.asks.market_quantity
    for limit in limits:
        if low < limit.low:
            bands.append(Band(low, ticks.floor(limit.low - 1), limit.demand, supply))
        bands.append(limit)
        low, supply = ticks.ceiling(limit.high + 1), limit.supply
    return [*bands, Band(low, HIGHEST_PRICE, book.bids.market_quantity, supply)]


def _tie_on_any_tick(security: Security, tied: list[Band]) -> Choice:
    book, ticks, reference = security.book, security.ticks, security.marks.reference
    if book.bids.best_limit is None and book.asks.best_limit is None:
        return reference, PriceRule.MARKET_ORDERS_ONLY
    near = (ticks.floor(reference), ticks.ceiling(reference))
    nearest = _nearest([min(max(price, band.low), band.high) for band in tied for price in near], reference)
    if max(book.bids.market_quantity, book.asks.market_quantity) > min(tied[0].demand, tied[0].supply):
        return nearest, PriceRule.MARKET_SURPLUS  # they exceed the whole other side, or more would trade
    buy_surplus = [band.high for band in tied if band.demand > band.supply]
    sell_surplus = [band.low for band in tied if band.demand < band.supply]
    if buy_surplus and sell_surplus:
        return sell_surplus[0] if reference >= sell_surplus[0] else buy_surplus[-1], PriceRule.MIXED_SURPLUS
    if buy_surplus:
        return buy_surplus[-1], PriceRule.BUY_SURPLUS
    if sell_surplus:
        return sell_surplus[0], PriceRule.SELL_SURPLUS
    return nearest, PriceRule.NEAREST_REFERENCE


def _tie_on_limit_prices(security: Security, tied: list[Band]) -> Choice:
    prices, reference = [band.low for band in tied], security.marks.reference
    if all(band.demand > band.supply for band in tied):
        return prices[-1], PriceRule.BUY_SURPLUS
    if all(band.demand < band.supply for band in tied):
        return prices[0], PriceRule.SELL_SURPLUS
    if reference not in prices and 2 * reference == prices[0] + prices[-1]:
        return prices[-1], PriceRule.MIDWAY
    return _nearest(prices, reference), PriceRule.NEAREST_REFERENCE


def _nearest(prices: list[int], reference: int) -> int:
    """Of two equally near prices, the higher: the rulebooks are silent."""
    return max(prices, key=lambda price: (-abs(price - reference), price))


_RULES: Final[
    dict[
        AuctionRule,
        tuple[Callable[[Security, list[Band]], list[Band]], Callable[[Security, list[Band]], Choice]],
    ]
] = {
    AuctionRule.ANY_TICK: (_every_tick, _tie_on_any_tick),
    AuctionRule.LIMIT_PRICES: (lambda security, limits: limits, _tie_on_limit_prices),
}
