"""What members may see of a security: price levels without names (XB III 7.1.3)."""

from dataclasses import dataclass
from itertools import islice
from typing import Final

from trading.engine.auction_price import indication
from trading.engine.levels import Ladder
from trading.engine.marks import NO_LIMIT
from trading.engine.matching import waiting_at_auction_price
from trading.engine.state import Security, State
from trading.engine.terms import CALLS, HaltKind, Kind, Phase, Side

_HIDDEN: Final = frozenset(
    {Phase.CLOSED, Phase.PRE_TRADING, Phase.POST_TRADING, Phase.HALTED}
)  # XB III 15.3.5


@dataclass(frozen=True, slots=True)
class LevelView:
    price: int
    quantity: int
    orders: int


@dataclass(frozen=True, slots=True)
class BookView:
    security: str
    phase: Phase
    reference_price: int
    bids: tuple[LevelView, ...]
    asks: tuple[LevelView, ...]
    indicative_price: int | None
    indicative_quantity: int | None
    market_bids: int = 0  # the quantity of resting market orders, which are on no level
    market_asks: int = 0
    frozen: bool = False
    surplus: int = 0  # at the indicative or balancing price: positive to buy, negative to sell


@dataclass(frozen=True, slots=True)
class DayPrices:
    """`engine.day_prices(security)`. Each price is None until the day's first trade (XB I 9)."""

    opening: int | None
    closing: int | None  # the last so far
    average: int | None  # weighted by quantity, rounded half up
    quantity: int


@dataclass(frozen=True, slots=True)
class Controls:
    """`engine.controls(security)`, for staff. Each range is its lowest and highest price, both inside."""

    reference_price: int
    static_price: int
    base_price: int
    dynamic_corridor: tuple[int, int]
    static_corridor: tuple[int, int]
    price_limit: tuple[int, int] | None
    halts: tuple[HaltKind, ...]  # its own and the market's
    withdrawn: tuple[Kind, ...]
    auctions: tuple[tuple[int, int], ...]  # the start and end of each intraday auction still to come


def book_view(state: State, security: Security, levels: int) -> BookView:
    phase, book = security.status.phase, security.book
    table = indication(state, security) if phase in CALLS else None
    surplus = table.surplus if table else 0
    bids: tuple[LevelView, ...] = ()
    asks: tuple[LevelView, ...] = ()
    market_bids = market_asks = 0
    if phase is Phase.TRADE_AT_CLOSE:
        bids, asks = (_at_auction_price(security, side)[:levels] for side in Side)
    elif phase not in _HIDDEN:
        bids, asks = (_top(ladder, levels, whole=phase in CALLS) for ladder in (book.bids, book.asks))
        market_bids, market_asks = book.bids.market_quantity, book.asks.market_quantity
    if phase is Phase.BALANCING:
        buys, sells = (sum(level.quantity for level in _at_auction_price(security, side)) for side in Side)
        surplus = buys - sells
    return BookView(
        security=security.key,
        phase=phase,
        reference_price=security.marks.reference,
        bids=bids,
        asks=asks,
        indicative_price=table.price if table else None,
        indicative_quantity=table.quantity if table else None,
        market_bids=market_bids,
        market_asks=market_asks,
        frozen=security.status.frozen,
        surplus=surplus,
    )


def _top(ladder: Ladder, count: int, *, whole: bool) -> tuple[LevelView, ...]:
    """An iceberg shows its whole quantity in a call, and otherwise its peak (XT 8.7, 8.8)."""
    views = (
        LevelView(level.price, level.quantity - (0 if whole else level.hidden), level.count)
        for level in ladder
        if level.price is not None
    )
    return tuple(islice(views, count))


def _at_auction_price(security: Security, side: Side) -> tuple[LevelView, ...]:
    shown = [order.quantity - order.hidden for order in waiting_at_auction_price(security, side)]
    return (LevelView(security.marks.static, sum(shown), len(shown)),) if shown else ()


def day_prices(security: Security) -> DayPrices:
    marks = security.marks
    return DayPrices(marks.opening or None, marks.closing or None, marks.average, marks.quantity)


def controls(state: State, security: Security) -> Controls:
    marks, ranges, status = security.marks, security.ranges, security.status
    return Controls(
        reference_price=marks.reference,
        static_price=marks.static,
        base_price=marks.base,
        dynamic_corridor=ranges.dynamic,
        static_corridor=ranges.static,
        price_limit=None if ranges.limit == NO_LIMIT else ranges.limit,
        halts=tuple(kind for kind in HaltKind if kind in status.halts + state.halts),
        withdrawn=status.withdrawn,
        auctions=tuple(security.auctions),
    )
