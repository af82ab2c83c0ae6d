"""Orders and their price levels: a sorted index of queues, each linked through its own orders.

The links make it O(1) to leave the middle of a level, and cost two pointers an order.
"""

from collections.abc import Iterator
from operator import attrgetter
from typing import Final

from sortedcontainers import SortedList

from trading.engine.terms import HIGHEST_PRICE, Execution, Side, Terms

MARKET_RANK: Final = -4 * HIGHEST_PRICE  # ahead of every limit on either side (XB III 8.3)


class Order:
    __slots__ = (
        "ahead", "behind", "entered", "execution", "hidden", "id", "level", "member", "price", "quantity",
        "sequence", "side", "terms",
    )  # fmt: skip

    def __init__(
        self,
        order_id: str,
        member: str,
        side: Side,
        quantity: int,
        price: int | None,
        execution: Execution,
        terms: Terms,
        entered: str,
    ) -> None:
        self.id = order_id
        self.member = member
        self.side = side
        self.quantity = quantity  # still open
        self.hidden = 0  # the part of it behind an iceberg's peak
        self.price = price
        self.execution = execution
        self.terms = terms
        self.entered = entered  # the date
        self.sequence = 0  # time priority
        self.level: Level | None = None  # None while it is out of sight
        self.ahead: Order | None = None
        self.behind: Order | None = None


class Level:
    __slots__ = ("count", "first", "hidden", "ladder", "last", "price", "quantity", "rank")

    def __init__(self, ladder: "Ladder", price: int | None, rank: int) -> None:
        self.ladder = ladder
        self.price = price  # None for market orders
        self.rank = rank
        self.quantity = 0
        self.hidden = 0
        self.count = 0
        self.first: Order | None = None
        self.last: Order | None = None

    def __iter__(self) -> Iterator[Order]:
        order = self.first
        while order is not None:
            yield order
            order = order.behind

    def append(self, order: Order) -> None:
        last = self.last
        order.level, order.ahead, order.behind = self, last, None
        if last is None:
            self.first = order
        else:
            last.behind = order
        self.last = order
        self.quantity += order.quantity
        self.hidden += order.hidden
        self.count += 1

    def unlink(self, order: Order) -> None:
        ahead, behind = order.ahead, order.behind
        if ahead is None:
            self.first = behind
        else:
            ahead.behind = behind
        if behind is None:
            self.last = ahead
        else:
            behind.ahead = ahead
        order.level = order.ahead = order.behind = None
        self.quantity -= order.quantity
        self.hidden -= order.hidden
        self.count -= 1

    def sort(self) -> None:
        for order in sorted(self, key=attrgetter("sequence")):
            self.unlink(order)
            self.append(order)


class Ladder:
    """One side's levels. A level's rank is its price, signed so that on either side the best is lowest."""

    __slots__ = ("_levels", "_ranks", "best", "sign")

    def __init__(self, side: Side) -> None:
        self.sign = -1 if side is Side.BUY else 1
        self.best: Level | None = None
        self._levels: dict[int, Level] = {}
        self._ranks: SortedList[int] = SortedList()

    def __iter__(self) -> Iterator[Level]:
        return (self._levels[rank] for rank in self._ranks)

    def rank(self, price: int | None) -> int:
        return MARKET_RANK if price is None else price * self.sign

    def reach(self, limit: int | None) -> int:
        """The worst rank that an opposite order with this limit trades with."""
        return -MARKET_RANK if limit is None else limit * self.sign

    def up_to(self, limit: int | None) -> Iterator[Level]:
        """The levels that would trade with an opposite order with this limit, best first."""
        return (self._levels[rank] for rank in self._ranks.irange(maximum=self.reach(limit)))

    @property
    def market_quantity(self) -> int:
        return self.best.quantity if self.best is not None and self.best.price is None else 0

    @property
    def best_limit(self) -> int | None:
        return next((level.price for level in self if level.price is not None), None)

    def level_at(self, price: int | None) -> Level:
        rank = MARKET_RANK if price is None else price * self.sign
        level = self._levels.get(rank)
        if level is None:
            level = self._levels[rank] = Level(self, price, rank)
            self._ranks.add(rank)
            if self.best is None or rank < self.best.rank:
                self.best = level
        return level

    def drop(self, level: Level) -> None:
        del self._levels[level.rank]
        self._ranks.remove(level.rank)
        if level is self.best:
            self.best = self._levels[self._ranks[0]] if self._levels else None
