import gc
import inspect
from collections.abc import Callable, Sequence
from time import process_time_ns

from trading.engine import Command, Engine

RUNS = 3
Run = Callable[[], object]


def nanoseconds(run: Run) -> int:
    """Of processor time, which other programs disturb less than the clock's. The collector stays on."""
    gc.collect()
    start = process_time_ns()
    run()
    return max(process_time_ns() - start, 1)


def feed(engine: Engine, commands: Sequence[Command]) -> None:
    handle = engine.handle
    for command in commands:
        handle(command)


def is_compiled() -> bool:
    return not inspect.isfunction(Engine.handle)
