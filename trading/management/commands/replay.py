import json
import os
import sys
from argparse import ArgumentTypeError
from dataclasses import replace
from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from exchange.markets.market import Market
from exchange.markets.rules import DEFAULT_RULES
from trading.engine import Engine
from trading.replay.console import add_order_file_arguments, load_commands, progress
from trading.replay.report import describe

LONGEST_RANDOM_END = 900  # any longer, and the closing call could outlast the day


def seconds(text: str) -> int:
    if not 0 <= (value := int(text)) <= LONGEST_RANDOM_END:
        raise ArgumentTypeError(f"must be from 0 to {LONGEST_RANDOM_END}")
    return value


class Command(BaseCommand):
    help = "Runs an order file through the engine on the market's schedule, and prints one JSON event a line."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        add_order_file_arguments(parser)
        parser.add_argument("--seed", type=int, default=0, metavar="N", help="fixes the calls' random ends")
        parser.add_argument(
            "--random-end",
            type=seconds,
            metavar="SECONDS",
            help="the longest random end of a call; 0 makes calls end on time",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        market = Market(options["market"])
        rules = DEFAULT_RULES[market]
        if options["random_end"] is not None:
            rules = replace(rules, random_end=options["random_end"])
        commands = load_commands(options["orders"], market, rules, options["seed"])
        engine = Engine()
        try:
            # On a terminal the events are the progress, and a bar would garble them.
            for command in commands if self.stdout.isatty() else progress(commands, "Replaying"):
                for event in engine.handle(command):
                    self.stdout.write(json.dumps(describe(event)))
            self.stdout.flush()
        except BrokenPipeError:
            # The reader has seen enough. Python flushes once more on exit, which must not fail again.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
