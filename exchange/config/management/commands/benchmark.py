from argparse import ArgumentTypeError
from functools import partial
from typing import Any

from django.core.management.base import CommandError

from exchange.config.benchmark.latency import measure_latency
from exchange.config.benchmark.venue import throw_away_venue
from exchange.config.launcher.checks import CannotStart
from trading.management.commands import benchmark


def count(text: str, *, least: int, most: int) -> int:
    if not (text.isdecimal() and least <= int(text) <= most):
        raise ArgumentTypeError(f"must be from {least} to {most}")
    return int(text)


class Command(benchmark.Command):
    """Adds the measurements that need the launcher, which no other app may know."""

    def add_parts(self, parts: Any) -> None:
        super().add_parts(parts)
        latency = parts.add_parser("latency", help="single orders over HTTP, in a throw-away venue")
        orders, screens = partial(count, least=1, most=100_000), partial(count, least=0, most=200)
        latency.add_argument("--orders", type=orders, default=1000, metavar="N", help="to time (1000)")
        latency.add_argument("--screens", type=screens, default=20, metavar="N", help="to keep open (20)")
        latency.set_defaults(measure=self.latency)

    def latency(self, options: dict[str, Any]) -> dict[str, Any]:
        self._say("Starting a throw-away venue.")
        try:
            with throw_away_venue() as venue:
                self._say(f"Sending {options['orders']:,} orders with {options['screens']} screens open.")
                return measure_latency(venue, orders=options["orders"], screens=options["screens"])
        except CannotStart as obstacle:
            raise CommandError(str(obstacle), returncode=2) from obstacle
