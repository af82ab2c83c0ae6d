"""The engine and its peers on the same order flow, taking turns so that all meet the same load."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from trading.benchmark.peers import installed_peers, plain_flow
from trading.benchmark.timing import RUNS, feed, is_compiled, nanoseconds
from trading.engine import Command, Engine, StartDay, Traded
from trading.replay.console import progress


def measure_flow(commands: Sequence[Command]) -> dict[str, Any]:
    rows = sum(not isinstance(command, StartDay) for command in commands)
    engine = Engine()
    trades = sum(
        isinstance(event, Traded)
        for command in progress(commands, "Counting trades")
        for event in engine.handle(command)
    )
    flow = plain_flow(commands)
    peers = installed_peers(flow) if flow else []
    ours: list[int] = []
    theirs: dict[str, list[int]] = {peer.name: [] for peer in peers}
    for _ in range(RUNS):
        ours.append(nanoseconds(partial(feed, Engine(), commands)))
        for peer in peers:
            theirs[peer.name].append(nanoseconds(peer.prepare()))
    return {
        "commands": rows,
        "trades": trades,
        "commands_per_second": rows * 10**9 // min(ours),
        "compiled": is_compiled(),
        "peers": {
            peer.name: {
                "trades": peer.count_fills(),
                "commands_per_second": rows * 10**9 // min(theirs[peer.name]),
                "ratio": round(min(theirs[peer.name]) / min(ours), 2),  # above 1 where ours is faster
            }
            for peer in peers
        },
    }
