import json
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from exchange.markets.market import Market
from trading.replay.benchmark import time_engine
from trading.replay.console import add_order_file_arguments, load_commands
from trading.replay.days import Days


class Command(BaseCommand):
    help = "Measures a part of the venue, and ends with one line of JSON."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parts = parser.add_subparsers(title="what to measure", dest="part", required=True)
        engine = parts.add_parser("engine", help="the engine alone on an order file, best of three runs")
        add_order_file_arguments(engine)
        engine.set_defaults(measure=measure_engine)

    def handle(self, *args: Any, **options: Any) -> None:
        self.stdout.write(json.dumps(options["measure"](options)))


def measure_engine(options: dict[str, Any]) -> dict[str, int]:
    market = Market(options["market"])
    return time_engine(load_commands(options["orders"], Days(market)))
