"""The order book: price levels in a sorted index, each a queue linked through its own orders.

The links make it O(1) to leave the middle of a level, and cost two pointers an order.
"""

from collections.abc import Iterator

from sortedcontainers import SortedList

from trading.engine.terms import Side


class Order:
    __slots__ = ("ahead", "behind", "id", "level", "member", "quantity")

    def __init__(self, order_id: str, member: str, quantity: int, level: "Level") -> None:
        self.id = order_id
        self.member = member
        self.quantity = quantity  # still open
        self.level = level
        self.ahead: Order | None = level.last
        self.behind: Order | None = None


class Level:
    __slots__ = ("count", "first", "ladder", "last", "price", "quantity", "rank")

    def __init__(self, ladder: "Ladder", price: int, rank: int) -> None:
        self.ladder = ladder
        self.price = price
        self.rank = rank
        self.quantity = 0
        self.count = 0
        self.first: Order | None = None
        self.last: Order | None = None

    def __iter__(self) -> Iterator[Order]:
        order = self.first
        while order is not None:
            yield order
            order = order.behind

    def append(self, order_id: str, member: str, quantity: int) -> Order:
        order = Order(order_id, member, quantity, self)
        if self.last is None:
            self.first = order
        else:
            self.last.behind = order
        self.last = order
        self.quantity += quantity
        self.count += 1
        return order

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
        self.quantity -= order.quantity
        self.count -= 1


class Ladder:
    """One side's levels. A level's rank is its price, signed so that on either side the best is lowest."""

    __slots__ = ("_levels", "_ranks", "best", "side", "sign")

    def __init__(self, side: Side) -> None:
        self.side = side
        self.sign = -1 if side is Side.BUY else 1
        self.best: Level | None = None
        self._levels: dict[int, Level] = {}
        self._ranks: SortedList[int] = SortedList()

    def __iter__(self) -> Iterator[Level]:
        return (self._levels[rank] for rank in self._ranks)

    def up_to(self, price: int) -> Iterator[Level]:
        """The levels that would trade at this price, best first."""
        return (self._levels[rank] for rank in self._ranks.irange(maximum=price * self.sign))

    def head(self, price: int) -> Order | None:
        """The order with the highest priority, if it would trade at this price (XB III 13.2, 13.3)."""
        best = self.best
        return best.first if best is not None and best.rank <= price * self.sign else None

    def level_at(self, price: int) -> Level:
        rank = price * self.sign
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


class Book:
    __slots__ = ("asks", "bids", "facing", "ladders", "orders")

    def __init__(self) -> None:
        self.bids = Ladder(Side.BUY)
        self.asks = Ladder(Side.SELL)
        self.ladders = {Side.BUY: self.bids, Side.SELL: self.asks}
        self.facing = {Side.BUY: self.asks, Side.SELL: self.bids}
        self.orders: dict[str, Order] = {}

    def __iter__(self) -> Iterator[Order]:
        """The bids, then the asks, each in priority order."""
        return (order for ladder in (self.bids, self.asks) for level in ladder for order in level)

    def add(self, order_id: str, member: str, side: Side, quantity: int, price: int) -> None:
        self.orders[order_id] = self.ladders[side].level_at(price).append(order_id, member, quantity)

    def fill(self, order: Order, quantity: int) -> None:
        order.quantity -= quantity
        order.level.quantity -= quantity
        if not order.quantity:
            self.remove(order)

    def remove(self, order: Order) -> None:
        del self.orders[order.id]
        level = order.level
        level.unlink(order)
        if not level.count:
            level.ladder.drop(level)

    def overlap(self) -> tuple[int, int] | None:
        """The best ask and the best bid, if the book is crossed."""
        bid, ask = self.bids.best, self.asks.best
        if bid is None or ask is None or bid.price < ask.price:
            return None
        return ask.price, bid.price
