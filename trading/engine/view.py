"""What members may see of a security: price levels without names (XB III 7.1.3)."""

from dataclasses import dataclass
from itertools import islice
from typing import Final

from trading.engine.auction_price import auction_price
from trading.engine.book import Ladder
from trading.engine.state import State
from trading.engine.terms import CALLS, Phase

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


def book_view(state: State, key: str, levels: int) -> BookView:
    security = state.securities[key]
    shown = 0 if security.phase in _HIDDEN else levels
    auction = auction_price(security, state.today.model.auction_rule) if security.phase in CALLS else None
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
