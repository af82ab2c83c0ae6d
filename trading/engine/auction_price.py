"""The price at which a crossed book trades (XB III 13.5, XT 13.8).

Demand and supply change only at a limit price, so the ticks between two limits count as one band, and the
cost follows the number of crossed levels whatever the tick.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate
from typing import Final

from trading.engine.book import Book
from trading.engine.day import AuctionRule
from trading.engine.state import Security, State
from trading.engine.terms import HIGHEST_PRICE, AuctionRow, PriceRule, Side


@dataclass(frozen=True, slots=True)
class AuctionTable:
    """`engine.auction_table(security)`: what an auction would do now, or None if nothing could trade."""

    price: int
    quantity: int
    rule: PriceRule
    clause: str
    rows: tuple[AuctionRow, ...]

    @property
    def surplus(self) -> int:
        return next(row.surplus for row in self.rows if row.price == self.price)


@dataclass(slots=True)
class Band:
    """Neighbouring candidate prices, `low` to `high` inclusive, with the same demand and supply."""

    low: int
    high: int
    demand: int
    supply: int


Choice = tuple[int, PriceRule]


def auction_table(state: State, security: Security) -> AuctionTable | None:
    if not security.book.crossed:
        return None
    candidates, break_tie = _RULES[state.strategies.auction_rule]
    limits = _limit_prices(security.book)
    bands = candidates(security, limits)
    quantity = max((min(band.demand, band.supply) for band in bands), default=0)
    if not quantity:
        return None
    largest = [band for band in bands if min(band.demand, band.supply) == quantity]
    least = min(abs(band.demand - band.supply) for band in largest)
    tied = [band for band in largest if abs(band.demand - band.supply) == least]
    if largest[0].low == largest[-1].high:
        price, rule = largest[0].low, PriceRule.LARGEST_QUANTITY
    elif tied[0].low == tied[-1].high:
        price, rule = tied[0].low, PriceRule.SMALLEST_SURPLUS
    else:
        price, rule = break_tie(security, tied)
    chosen = next(band for band in tied if price <= band.high)
    shown = {band.low: band for band in limits if band.demand and band.supply} | {price: chosen}
    rows = tuple(AuctionRow(at, shown[at].demand, shown[at].supply) for at in sorted(shown))
    return AuctionTable(price, quantity, rule, state.clause(rule), rows)


def _limit_prices(book: Book) -> list[Band]:
    """A band for each limit price that the other side's best order accepts, lowest first."""
    assert book.bids.best is not None
    assert book.asks.best is not None
    bids = {level.price: level.quantity for level in book.bids.up_to(book.asks.best.price)}
    asks = {level.price: level.quantity for level in book.asks.up_to(book.bids.best.price)}
    demand, supply = sum(bids.values()), asks.get(None, 0)
    bands = []
    for price in sorted(price for price in bids.keys() | asks.keys() if price is not None):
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
    for ladder, other in ((book.bids, book.asks), (book.asks, book.bids)):
        if ladder.market_quantity and ladder.market_quantity > sum(level.quantity for level in other):
            return nearest, PriceRule.MARKET_SURPLUS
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
