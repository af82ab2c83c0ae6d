"""The price at which a crossed book trades (XB III 13.5, XT 13.8).

Demand and supply change only at a limit price, so the ticks between two limits count as one band, and the
cost follows the number of crossed levels whatever the tick.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Final

from trading.engine.book import Book
from trading.engine.day import AuctionRule
from trading.engine.state import Security


@dataclass(frozen=True, slots=True)
class AuctionPrice:
    price: int
    quantity: int


@dataclass(slots=True)
class Band:
    """Neighbouring candidate prices, `low` to `high` inclusive, with the same demand and supply."""

    low: int
    high: int
    demand: int
    supply: int

    @property
    def executable(self) -> int:
        return min(self.demand, self.supply)

    @property
    def surplus(self) -> int:
        """Positive on the buy side, negative on the sell side."""
        return self.demand - self.supply


def auction_price(security: Security, rule: AuctionRule) -> AuctionPrice | None:
    limits = _limit_prices(security.book)
    if not limits:
        return None
    price = _RULES[rule](limits, security.reference_price, security.listing.tick)
    # No price between two limits executes more than the better of the two.
    return AuctionPrice(price, max(band.executable for band in limits))


def _on_any_tick(limits: list[Band], reference: int, tick: int) -> int:
    gaps = [
        Band(below.high + tick, above.low - tick, above.demand, below.supply)
        for below, above in pairwise(limits)
        if above.low - below.high > tick
    ]
    tied = _most_executable(limits + gaps)  # XB III 13.5.1
    buy_surplus = [band.high for band in tied if band.surplus > 0]
    sell_surplus = [band.low for band in tied if band.surplus < 0]
    if buy_surplus and sell_surplus:  # XB III 13.5.3
        return min(sell_surplus) if reference >= min(sell_surplus) else max(buy_surplus)
    if buy_surplus or sell_surplus:  # XB III 13.5.2
        return max(buy_surplus) if buy_surplus else min(sell_surplus)
    nearest_tick = (2 * reference + tick) // (2 * tick) * tick
    return _nearest([min(max(nearest_tick, band.low), band.high) for band in tied], reference)  # 13.5.4


def _on_limit_prices(limits: list[Band], reference: int, tick: int) -> int:
    tied = _most_executable(limits)  # XT 13.8.1, 13.8.2
    prices = [band.low for band in tied]
    lowest, highest = min(prices), max(prices)
    if all(band.surplus > 0 for band in tied):  # XT 13.8.4
        return highest
    if all(band.surplus < 0 for band in tied):  # XT 13.8.5
        return lowest
    if reference not in prices and 2 * reference == lowest + highest:  # XT 13.8.11
        return highest
    return _nearest(prices, reference)  # XT 13.8.7 to 13.8.9, 13.8.12


_RULES: Final[dict[AuctionRule, Callable[[list[Band], int, int], int]]] = {
    AuctionRule.ANY_TICK: _on_any_tick,
    AuctionRule.LIMIT_PRICES: _on_limit_prices,
}


def _limit_prices(book: Book) -> list[Band]:
    """A band for each limit price at which something would trade, lowest first."""
    overlap = book.overlap()
    if overlap is None:
        return []
    best_ask, best_bid = overlap
    bids = {level.price: level.quantity for level in book.bids.up_to(best_ask)}
    asks = {level.price: level.quantity for level in book.asks.up_to(best_bid)}
    demand, supply = sum(bids.values()), 0
    bands = []
    for price in sorted(bids.keys() | asks.keys()):
        supply += asks.get(price, 0)
        bands.append(Band(price, price, demand, supply))
        demand -= bids.get(price, 0)
    return bands


def _most_executable(bands: list[Band]) -> list[Band]:
    """The bands with the largest executable quantity and, among those, the smallest surplus."""
    merits = [(band.executable, -abs(band.surplus)) for band in bands]
    best = max(merits)
    return [band for band, merit in zip(bands, merits, strict=True) if merit == best]


def _nearest(prices: list[int], reference: int) -> int:
    """Of two equally near prices, the higher: the rulebooks are silent."""
    return max(prices, key=lambda price: (-abs(price - reference), price))
