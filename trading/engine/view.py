"""What members may see of a security: price levels without names (XB III 7.1.3)."""

from dataclasses import dataclass
from itertools import islice
from typing import Final

from trading.engine.auction_price import auction_price
from trading.engine.book import Ladder
from trading.engine.state import State
from trading.engine.terms import CALLS, AuctionRow, HaltKind, Kind, Phase, PriceRule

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


@dataclass(frozen=True, slots=True)
class AuctionTable:
    """`engine.auction_table(security)`: what an auction would do now, or None if nothing could trade."""

    price: int
    quantity: int
    rule: PriceRule
    clause: str
    rows: tuple[AuctionRow, ...]


def book_view(state: State, key: str, levels: int) -> BookView:
    security = state.securities[key]
    shown = 0 if security.phase in _HIDDEN else levels
    auction = (
        auction_price(security, state.today.model.strategies.auction_rule)
        if security.phase in CALLS
        else None
    )
    return BookView(
        security=key,
        phase=security.phase,
        reference_price=security.reference_price,
        bids=_top(security.book.bids, shown),
        asks=_top(security.book.asks, shown),
        indicative_price=None if auction is None else auction.price,
        indicative_quantity=None if auction is None else auction.quantity,
    )


def _top(ladder: Ladder, count: int) -> tuple[LevelView, ...]:
    return tuple(LevelView(level.price, level.quantity, level.count) for level in islice(ladder, count))
