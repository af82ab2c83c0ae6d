"""Times the engine alone, on commands that are already in memory."""

from collections.abc import Sequence
from time import perf_counter_ns

from trading.engine import Command, Engine, StartDay, Traded
from trading.replay.console import progress

RUNS = 3


def time_engine(commands: Sequence[Command]) -> dict[str, int]:
    rows = sum(not isinstance(command, StartDay) for command in commands)
    engine = Engine()
    trades = sum(
        isinstance(event, Traded)
        for command in progress(commands, "Counting trades")
        for event in engine.handle(command)
    )
    best = min(_nanoseconds(commands) for _ in range(RUNS))
    return {"commands": rows, "trades": trades, "commands_per_second": rows * 10**9 // max(best, 1)}


def _nanoseconds(commands: Sequence[Command]) -> int:
    handle = Engine().handle
    start = perf_counter_ns()
    for command in commands:
        handle(command)
    return perf_counter_ns() - start
