"""A security's open orders: on the levels, asleep, waiting for a stop price, or triggered."""

from collections.abc import Iterable

from sortedcontainers import SortedDict

from trading.engine.levels import Ladder, Level, Order
from trading.engine.terms import Execution, Side


class Book:
    __slots__ = (
        "_sequence", "_unsorted", "asks", "bids", "bounded", "facing", "ladders", "orders", "pivot",
        "stop_count", "stops", "triggered", "watched",
    )  # fmt: skip

    def __init__(self) -> None:
        self.bids = Ladder(Side.BUY)
        self.asks = Ladder(Side.SELL)
        self.ladders = {Side.BUY: self.bids, Side.SELL: self.asks}
        self.facing = {Side.BUY: self.asks, Side.SELL: self.bids}
        self.orders: dict[str, Order] = {}
        self.watched: dict[str, Order] = {}  # those that a change of phase may concern
        self.bounded: dict[str, Order] = {}  # the strike-match orders among them
        self.stops: dict[Side, SortedDict[tuple[int, int], Order]] = {side: SortedDict() for side in Side}
        self.stop_count = 0
        self.triggered: dict[str, Order] = {}  # in the order in which they are to enter
        self.pivot = 0  # where demand last met supply, and so where the next search for that starts
        self._sequence = 0
        self._unsorted: set[Level] = set()

    @property
    def crossed(self) -> bool:
        bid, ask = self.bids.best, self.asks.best
        return bid is not None and ask is not None and bid.rank + ask.rank <= 0

    def in_book_order(self, orders: Iterable[Order]) -> list[Order]:
        return sorted(
            orders, key=lambda order: (order.side, self.ladders[order.side].rank(order.price), order.sequence)
        )

    def rest(self, order: Order, ladder: Ladder) -> None:
        """What `add` and `show` come to for a plain limit order."""
        self._sequence = order.sequence = self._sequence + 1
        self.orders[order.id] = order
        ladder.level_at(order.price).append(order)

    def add(self, order: Order) -> None:
        """Takes the order in with a new time priority, as yet out of sight."""
        self.stamp(order)
        self.orders[order.id] = order
        self.index(order)

    def stamp(self, order: Order) -> None:
        self._sequence = order.sequence = self._sequence + 1

    def index(self, order: Order) -> None:
        terms = order.terms
        if terms.restriction or terms.at_close or terms.bound or order.execution is Execution.BOC:
            self.watched[order.id] = order
        if terms.bound:
            self.bounded[order.id] = order
        if terms.stop_price:
            self.stops[order.side][_stop_key(order, terms.stop_price)] = order
            self.stop_count += 1

    def unindex(self, order: Order) -> None:
        self.watched.pop(order.id, None)
        self.bounded.pop(order.id, None)
        self.triggered.pop(order.id, None)
        if order.terms.stop_price:
            del self.stops[order.side][_stop_key(order, order.terms.stop_price)]
            self.stop_count -= 1

    def show(self, order: Order) -> None:
        """Puts the order on its level. If it has an old time priority, `settle` moves it to its place."""
        level = self.ladders[order.side].level_at(order.price)
        if level.last is not None and level.last.sequence > order.sequence:
            self._unsorted.add(level)
        level.append(order)

    def settle(self) -> None:
        while self._unsorted:
            self._unsorted.pop().sort()

    def hide(self, order: Order) -> None:
        level = order.level
        if level is not None:
            level.unlink(order)
            if not level.count:
                level.ladder.drop(level)

    def remove(self, order: Order) -> None:
        del self.orders[order.id]
        if order.level is None or self.watched:
            self.unindex(order)
        self.hide(order)

    def resize(self, order: Order, quantity: int, shown: int) -> None:
        hidden = max(quantity - shown, 0)
        if order.level is not None:
            order.level.grow(quantity - order.quantity, hidden - order.hidden)
        order.quantity, order.hidden = quantity, hidden

    def fill(self, order: Order, quantity: int) -> None:
        """In continuous trading, where an iceberg's next peak joins the back of its level (XT 11.1.2)."""
        left, shown = order.quantity - quantity, order.quantity - order.hidden - quantity
        if not left:
            self.remove(order)
        elif shown > 0 or order.terms.peak is None:
            self.resize(order, left, shown)
        else:
            self.hide(order)
            self.resize(order, left, order.terms.peak - -shown % order.terms.peak)
            self.stamp(order)
            self.show(order)

    def fill_in_place(self, order: Order, quantity: int) -> None:
        """At an auction's price, where an iceberg keeps its place and shows a fresh peak (XT 8.7)."""
        if left := order.quantity - quantity:
            self.resize(order, left, order.terms.peak or left)
        else:
            self.remove(order)

    def stops_reached(self, lowest: int, highest: int) -> list[Order]:
        """The stops that trades in this range trigger, in the order in which they enter (XT 13.6.1)."""
        reached = []
        for side, edge in ((Side.BUY, highest), (Side.SELL, -lowest)):
            stops, ladder = self.stops[side], self.ladders[side]
            keys = [(ladder.rank(stops[key].price), key) for key in stops.irange(maximum=(edge + 1, 0))]
            reached += [stops[key] for _, key in sorted(keys)]
        return reached


def _stop_key(order: Order, stop_price: int) -> tuple[int, int]:
    return stop_price if order.side is Side.BUY else -stop_price, order.sequence
