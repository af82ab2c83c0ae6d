"""How the engine's costs grow with the book, on made-up BÉTa orders. Times are in microseconds."""

import tracemalloc
from datetime import date
from functools import partial
from itertools import count
from random import Random
from typing import Any

from exchange.markets.market import Market
from exchange.markets.rules import DEFAULT_RULES
from trading.benchmark.timing import RUNS, feed, is_compiled, nanoseconds
from trading.days import start_day
from trading.engine import (
    CancelOrder,
    Clock,
    Command,
    Engine,
    Execution,
    ListSecurity,
    NewOrder,
    Side,
    Traded,
)

SECURITY = "SCALE"
CENTRE = 10_000_000  # EUR 1,000, so that the corridors hold many ticks
COARSE_TICK, FINEST_TICK = 100, 1
SPREAD = 100_000  # orders lie within 1% of the centre


class Scene:
    """An engine with one security, in continuous trading or in the closing call."""

    def __init__(self, tick: int = COARSE_TICK, *, in_call: bool = False) -> None:
        start = start_day(Market.BETA, date(2026, 12, 14), DEFAULT_RULES[Market.BETA], seed=0)
        self.schedule = start.day.schedule
        self.time = self.schedule.closing_call - (0 if in_call else 1)
        self.tick, self.engine, self.random, self._ids = tick, Engine(), Random(0), count()
        feed(self.engine, [start, ListSecurity(self.time, SECURITY, CENTRE, tick, 1, CENTRE, "EUR")])

    def order(self, side: Side, price: int, execution: Execution = Execution.NONE) -> NewOrder:
        number, quantity = next(self._ids), self.random.randint(1, 50)
        return NewOrder(self.time, SECURITY, str(number), f"M{number % 8}", side, quantity, price, execution)

    def passive(self) -> NewOrder:
        away = self.random.randrange(self.tick, SPREAD, self.tick)
        side, price = self.random.choice([(Side.BUY, CENTRE - away), (Side.SELL, CENTRE + away)])
        return self.order(side, price)

    def crossing(self) -> NewOrder:
        price = self.random.randrange(CENTRE - SPREAD, CENTRE + SPREAD, self.tick)
        return self.order(self.random.choice(list(Side)), price)

    def enter(self, order: NewOrder) -> CancelOrder:
        """Returns what would cancel it."""
        self.engine.handle(order)
        return _cancellation(order)

    def time_each(self, commands: list[Command]) -> float:
        return nanoseconds(partial(feed, self.engine, commands)) / len(commands) / 1000


def measure_scale(orders: int) -> dict[str, Any]:
    """With this many resting orders against a hundredth as many, and a tenth as many in an auction."""
    large, small, called = orders, orders // 100, orders // 10
    return {
        "compiled": is_compiled(),
        "command": _growth({size: _command(size, orders // 20) for size in (small, large)}),
        "bytes_per_order": _bytes_per_order(large),
        "cancel_mid_level": _growth({size: _cancel_mid_level(size, small // 10) for size in (small, large)}),
        "auction": {
            "orders": called,
            "coarse_tick": _auction(called, COARSE_TICK),
            "finest_tick": _auction(called, FINEST_TICK),
        },
        "indicative_price": _growth(
            {size: _indicative(size, small // 10) for size in (called // 100, called)}
        ),
    }


def _growth(times: dict[int, float]) -> dict[str, float]:
    small, large = times.values()
    return {str(size): round(time, 2) for size, time in times.items()} | {"ratio": round(large / small, 2)}


def _cancellation(order: NewOrder) -> CancelOrder:
    return CancelOrder(order.time, order.security, order.id, order.member)


def _command(size: int, length: int) -> float:
    """Orders come, and others go from anywhere in the book. One command in twenty-one trades."""
    scene, times = Scene(), []
    resting = [scene.enter(scene.passive()) for _ in range(size)]
    for _ in range(RUNS):
        commands: list[Command] = []
        for number in range(length // 2):
            order, place = scene.passive(), scene.random.randrange(size)
            leaving, resting[place] = resting[place], _cancellation(order)
            commands += [order, _as_received(leaving)]
            if not number % 10:
                limit = CENTRE + (SPREAD if order.side is Side.BUY else -SPREAD)
                commands.append(scene.order(order.side, limit, Execution.IOC))
        times.append(scene.time_each(commands))
    return min(times)


def _as_received(request: CancelOrder) -> CancelOrder:
    """With an id of its own, as from a member, and not the very text object that the book holds."""
    return CancelOrder(request.time, request.security, request.id.encode().decode(), request.member)


def _bytes_per_order(size: int) -> int:
    """All that stays allocated, with each order's id, member and price."""
    scene = Scene()
    tracemalloc.start()
    try:
        for _ in range(size):
            scene.engine.handle(scene.passive())
        return tracemalloc.get_traced_memory()[0] // size
    finally:
        tracemalloc.stop()


def _cancel_mid_level(size: int, length: int) -> float:
    scene = Scene()
    level = [scene.enter(scene.order(Side.BUY, CENTRE)) for _ in range(size)]
    starts = range(size // 2 - length, size // 2 + (RUNS - 1) * length, length)
    return min(scene.time_each(list(map(_as_received, level[start : start + length]))) for start in starts)


def _call(size: int, tick: int) -> Scene:
    scene = Scene(tick, in_call=True)
    feed(scene.engine, [scene.crossing() for _ in range(size)])
    return scene


def _auction(size: int, tick: int) -> dict[str, int]:
    """The one command that ends the call: the price, its table and every trade."""
    scene, events = _call(size, tick), []
    end = Clock(scene.schedule.closing_auction + scene.schedule.random_end)
    time = nanoseconds(lambda: events.extend(scene.engine.handle(end)))
    return {"microseconds": time // 1000, "trades": sum(isinstance(event, Traded) for event in events)}


def _indicative(size: int, length: int) -> float:
    """An order and then the members' view, at the finest tick, where most orders have their own level."""
    scene = _call(size, FINEST_TICK)

    def run(orders: list[NewOrder]) -> None:
        for order in orders:
            scene.engine.handle(order)
            scene.engine.view(SECURITY)

    batches = [[scene.crossing() for _ in range(length)] for _ in range(RUNS)]
    return min(nanoseconds(partial(run, orders)) for orders in batches) / length / 1000
