"""Orders and their price levels: a sorted index of queues, each linked through its own orders.

The links make it O(1) to leave the middle of a level, and cost two pointers an order.
"""

from collections.abc import Iterator
from operator import attrgetter
from typing import Final

from trading.engine.ranks import Ranks
from trading.engine.terms import HIGHEST_PRICE, NO_DETAILS, Details, Execution, Side, Terms

MARKET_RANK: Final = -4 * HIGHEST_PRICE  # ahead of every limit on either side (XB III 8.3)


class Order:
    __slots__ = (
        "ahead", "behind", "details", "entered", "execution", "hidden", "id", "level", "member", "price",
        "quantity", "sequence", "side", "terms",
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
        details: Details = NO_DETAILS,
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
        self.details = details  # as entered; only the trader and the client outlast a snapshot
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
        self.grow(order.quantity, order.hidden)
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
        self.grow(-order.quantity, -order.hidden)
        self.count -= 1

    def grow(self, quantity: int, hidden: int) -> None:
        self.quantity += quantity
        self.hidden += hidden
        if self.rank <= self.ladder.edge:
            self.ladder.within += quantity

    def sort(self) -> None:
        for order in sorted(self, key=attrgetter("sequence")):
            self.unlink(order)
            self.append(order)


class Ladder:
    """One side's levels. A level's rank is its price, signed so that on either side the best is lowest."""

    __slots__ = ("_levels", "_ranks", "best", "edge", "sign", "within")

    def __init__(self, side: Side) -> None:
        self.sign = -1 if side is Side.BUY else 1
        self.best: Level | None = None
        self._levels: dict[int, Level] = {}
        self._ranks = Ranks()
        self.edge = MARKET_RANK - 1  # the rank that `depth` was last asked about
        self.within = 0  # the quantity up to that rank, which the levels keep current

    def __iter__(self) -> Iterator[Level]:
        return self.up_to(None)

    def rank(self, price: int | None) -> int:
        return MARKET_RANK if price is None else price * self.sign

    def reach(self, limit: int | None) -> int:
        """The worst rank that an opposite order with this limit trades with."""
        return -MARKET_RANK if limit is None else limit * self.sign

    def top(self, count: int) -> list[Level]:
        return [self._levels[rank] for rank in self._ranks.first(count)]

    def up_to(self, limit: int | None) -> Iterator[Level]:
        """The levels that would trade with an opposite order with this limit, best first."""
        return self._ranked(MARKET_RANK, self.reach(limit))

    def between(self, low: int, high: int) -> Iterator[Level]:
        """The levels at these prices and between them, best first."""
        return self._ranked(low, high) if self.sign > 0 else self._ranked(-high, -low)

    def _ranked(self, first: int, last: int) -> Iterator[Level]:
        for rank in self._ranks.between(first, last):
            yield self._levels[rank]

    def prices_near(self, price: int, count: int) -> list[int]:
        """At least so many limit prices on each side of this one, as far as there are any."""
        return [abs(rank) for rank in self._ranks.near(price * self.sign, count + 1) if rank != MARKET_RANK]

    def depth(self, price: int) -> int:
        """The quantity that would trade at this price. It visits only the levels since the last answer."""
        edge = price * self.sign
        if edge > self.edge:
            self.within += sum(level.quantity for level in self._ranked(self.edge + 1, edge))
        else:
            self.within -= sum(level.quantity for level in self._ranked(edge + 1, self.edge))
        self.edge = edge
        return self.within

    @property
    def market_quantity(self) -> int:
        return self.best.quantity if self.best is not None and self.best.price is None else 0

    @property
    def best_limit(self) -> int | None:
        for level in self:
            if level.price is not None:
                return level.price
        return None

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
            self.best = self._levels[self._ranks.lowest()] if self._levels else None
