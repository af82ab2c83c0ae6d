"""Other open order books, from the `benchmark` extra. They know no phases, corridors or limits.

Like ours, each gets its input in its own form before the timing starts, and its answers are thrown away.
"""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from trading.benchmark.timing import Run
from trading.engine import (
    PLAIN,
    Accepted,
    CancelOrder,
    Clock,
    Command,
    Engine,
    Execution,
    ListSecurity,
    NewOrder,
    Side,
    StartDay,
)


@dataclass(frozen=True, slots=True)
class Step:
    """An order, or its cancellation."""

    cancels: bool
    number: int  # of the order, counting from 0
    security: str
    buys: bool
    price: int
    quantity: int
    immediate: bool


def plain_flow(commands: Sequence[Command]) -> list[Step]:
    """The accepted orders and their cancellations, or nothing if the peers lack a feature that is used."""
    engine, steps, count = Engine(), [], 0
    cancellations: dict[tuple[str, str], Step] = {}
    for command in commands:
        accepted = any(isinstance(event, Accepted) for event in engine.handle(command))
        match command:
            case NewOrder(price=int(price), execution=Execution.NONE | Execution.IOC) if (
                command.terms == PLAIN
            ):
                if accepted:
                    buys, immediate = command.side is Side.BUY, command.execution is Execution.IOC
                    order = (count, command.security, buys, price, command.quantity, immediate)
                    steps.append(Step(False, *order))
                    cancellations[command.security, command.id] = Step(True, *order)
                    count += 1
            case CancelOrder():
                if step := cancellations.pop((command.security, command.id), None):
                    steps.append(step)
            case StartDay() | ListSecurity() | Clock():
                pass
            case _:
                return []
    return steps


class Peer(ABC):
    name: str

    def __init__(self, flow: list[Step]) -> None:
        self.flow = flow

    @abstractmethod
    def prepare(self, fills: list[object] | None = None) -> Run:
        """One run on an empty book. Given a list, it adds an item for each fill."""

    def count_fills(self) -> int:
        fills: list[object] = []
        self.prepare(fills)()
        return len(fills)


class LightMatchingEngine(Peer):
    name = "lightmatchingengine"

    def prepare(self, fills: list[object] | None = None) -> Run:
        library = import_module("lightmatchingengine.lightmatchingengine")
        engine = library.LightMatchingEngine()
        add, cancel = engine.add_order, engine.cancel_order
        sides = {True: library.Side.BUY, False: library.Side.SELL}
        steps = [
            (s.cancels, s.number, s.security, s.price, s.quantity, sides[s.buys], s.immediate)
            for s in self.flow
        ]

        def run() -> None:
            orders: list[Any] = []
            for cancels, number, security, price, quantity, side, immediate in steps:
                if not cancels:
                    order, trades = add(security, price, quantity, side)
                    orders.append(order)
                    if fills is not None:
                        fills.extend(trade for trade in trades if trade.order_id != order.order_id)
                if (cancels or immediate) and orders[number].leaves_qty:
                    cancel(orders[number].order_id, security)

        return run


class PyOrderBook(Peer):
    name = "pyorderbook"

    def prepare(self, fills: list[object] | None = None) -> Run:
        library = import_module(self.name)
        book = library.Book()
        orders = [
            (library.bid if step.buys else library.ask)(step.security, step.price, step.quantity)
            for step in self.flow
            if not step.cancels
        ]
        steps = [(step.cancels, step.immediate, orders[step.number]) for step in self.flow]

        def run() -> None:
            for cancels, immediate, order in steps:
                if not cancels:
                    blotter = book.match(order)
                    if fills is not None:
                        fills.extend(blotter.trades)
                if (cancels or immediate) and order.id in book.order_map:
                    book.cancel(order)

        return run


class Liquibook(Peer):
    name = "liquibook"

    def prepare(self, fills: list[object] | None = None) -> Run:
        library = import_module(self.name)
        books: dict[str, Any] = defaultdict(library.liquibook_book_OrderBook)  # its fastest: no depth
        orders: list[Any] = []
        steps: list[tuple[Any, tuple[Any, ...]]] = []
        for step in self.flow:
            if step.cancels:
                steps.append((books[step.security].cancel, (orders[step.number],)))
            else:
                conditions = library.oc_immediate_or_cancel if step.immediate else library.oc_no_conditions
                orders.append(library.SimpleOrder(step.buys, step.price, step.quantity, 0, conditions))
                steps.append((books[step.security].add, (orders[-1], conditions)))
        listener = None if fills is None else self._listener(library, fills)

        def run() -> None:
            if listener is not None:
                for book in books.values():
                    book.set_order_listener(listener)
            for call, arguments in steps:
                call(*arguments)

        return run

    @staticmethod
    def _listener(library: Any, fills: list[object]) -> object:
        methods = {name: lambda *_: None for name in dir(library.OrderListener) if name.startswith("on_")}
        return type("Fills", (library.OrderListener,), methods | {"on_fill": lambda *_: fills.append(None)})()


def installed_peers(flow: list[Step]) -> list[Peer]:
    return [peer(flow) for peer in (LightMatchingEngine, Liquibook, PyOrderBook) if find_spec(peer.name)]
