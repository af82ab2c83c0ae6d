"""A replay for people to read: each day in figures, and why each auction took its price."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from trading.days import from_micros
from trading.engine import (
    Accepted,
    AuctionHeld,
    DayStarted,
    Event,
    Phase,
    PhaseChanged,
    PriceRule,
    Rejected,
    Traded,
    price_text,
)

_WHY = {
    PriceRule.LARGEST_QUANTITY: "it alone executes the largest quantity",
    PriceRule.SMALLEST_SURPLUS: "of the prices with the largest quantity, it leaves the smallest surplus",
    PriceRule.MARKET_SURPLUS: "market orders exceed the other side, so the reference price decides the tie",
    PriceRule.BUY_SURPLUS: "the tied prices all leave a buy surplus, and it is the highest",
    PriceRule.SELL_SURPLUS: "the tied prices all leave a sell surplus, and it is the lowest",
    PriceRule.MIXED_SURPLUS: "the tied prices leave surpluses on both sides, so the reference price decides",
    PriceRule.NEAREST_REFERENCE: "it is the tied price nearest the reference price",
    PriceRule.MIDWAY: "the reference price is midway between the tied prices, and it is the highest",
    PriceRule.MARKET_ORDERS_ONLY: "there are only market orders, and it is the reference price",
}
_HEADINGS = (
    *("date", "security", "orders", "trades", "quantity", "open", "high", "low", "close", "average"),
    *("auctions", "interruptions"),
)


@dataclass
class _Day:
    orders: int = 0
    auctions: int = 0
    interruptions: int = 0
    quantity: int = 0
    turnover: int = 0
    prices: list[int] = field(default_factory=list)

    def cells(self) -> list[object]:
        prices, shown = self.prices, ["-"] * 5
        if prices:
            average = (2 * self.turnover + self.quantity) // (2 * self.quantity)
            shown = list(map(price_text, (prices[0], max(prices), min(prices), prices[-1], average)))
        return [self.orders, len(prices), self.quantity, *shown, self.auctions, self.interruptions]


def summary(events: Iterable[Event]) -> Iterator[str]:
    days: defaultdict[tuple[str, str], _Day] = defaultdict(_Day)
    rejections: Counter[tuple[str, str]] = Counter()
    date = ""
    for event in events:
        match event:
            case Accepted():
                days[date, event.security].orders += 1
            case Traded():
                day = days[date, event.security]
                day.prices.append(event.price)
                day.quantity += event.quantity
                day.turnover += event.price * event.quantity
            case AuctionHeld():
                days[date, event.security].auctions += 1
            case PhaseChanged(phase=Phase.VOLATILITY_CALL):
                days[date, event.security].interruptions += 1
            case Rejected():
                rejections[event.reason, event.clause] += 1
            case DayStarted():
                date = event.day.date
    yield from _table([_HEADINGS, *([*key, *day.cells()] for key, day in sorted(days.items()))], left=2)
    if rejections:
        yield ""
        counts = ([*key, count] for key, count in rejections.most_common())
        yield from _table([("rejected", "clause", "count"), *counts], left=2)


def explanations(events: Iterable[Event]) -> Iterator[str]:
    auctions = [event for event in events if isinstance(event, AuctionHeld)]
    if not auctions:
        yield "No auction traded."
    for auction in auctions:
        when, price = f"{from_micros(auction.time):%Y-%m-%d %H:%M:%S}", price_text(auction.price)
        yield f"{when} {auction.security}: {auction.quantity} at {price}"
        yield f"{auction.clause}: {_WHY[auction.rule]}."
        rows = (
            [
                "*" * (row.price == auction.price),
                price_text(row.price),
                row.demand,
                row.supply,
                row.executable,
                _surplus(row.surplus),
            ]
            for row in reversed(auction.table)
        )
        yield from _table([("", "price", "demand", "supply", "executable", "surplus"), *rows], left=1)
        yield ""


def _surplus(surplus: int) -> str:
    return f"{abs(surplus)} {'buy' if surplus > 0 else 'sell'}" if surplus else "0"


def _table(rows: Sequence[Sequence[object]], *, left: int) -> Iterator[str]:
    """The first `left` columns are text, and the rest numbers."""
    widths = [max(len(str(cell)) for cell in column) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  ".join(f"{cell!s:{'<' if at < left else '>'}{widths[at]}}" for at, cell in enumerate(row))
