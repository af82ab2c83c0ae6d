import json
import os
import sys
from argparse import ArgumentTypeError
from collections.abc import Iterator
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from exchange.errors import Refused
from exchange.markets.market import Market
from trading import engine
from trading.replay.console import add_order_file_arguments, load_commands, progress
from trading.replay.days import Days
from trading.replay.report import Report
from trading.replay.summary import explanations, summary

LONGEST_RANDOM_END = 900  # any longer, and the closing call could outlast the day


def seconds(text: str) -> int:
    if not 0 <= (value := int(text)) <= LONGEST_RANDOM_END:
        raise ArgumentTypeError(f"must be from 0 to {LONGEST_RANDOM_END}")
    return value


def setting(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise ArgumentTypeError("must be NAME=VALUE")
    return name, value


class Command(BaseCommand):
    help = "Runs an order file through the engine on the market's schedule, and prints one JSON event a line."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        add_order_file_arguments(parser)
        parser.add_argument("--seed", type=int, metavar="N", help="fixes the calls' random ends")
        parser.add_argument(
            "--set",
            type=setting,
            action="append",
            default=[],
            metavar="NAME=VALUE",
            help="overrides a parameter, such as dynamic_corridor=7.5; may be repeated",
        )
        parser.add_argument("--summary", action="store_true", help="prints each day in figures instead")
        parser.add_argument("--explain", action="store_true", help="prints each auction's table instead")
        parser.add_argument(
            "--random-end",
            type=seconds,
            metavar="SECONDS",
            help="the longest random end of a call; 0 makes calls end on time",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        days = Days(Market(options["market"]), options["seed"], dict(options["set"]), options["random_end"])
        try:
            days.rules({})
        except Refused as refusal:
            raise CommandError(f"--set: {refusal}", returncode=2) from refusal
        commands = load_commands(options["orders"], days)
        try:
            for line in self._lines(commands, summarise=options["summary"], explain=options["explain"]):
                self.stdout.write(line)
            self.stdout.flush()
        except BrokenPipeError:
            # The reader has seen enough. Python flushes once more on exit, which must not fail again.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())

    def _lines(self, commands: list[engine.Command], *, summarise: bool, explain: bool) -> Iterator[str]:
        handle = engine.Engine().handle
        # On a terminal the events are the progress, and a bar would garble them.
        shown = commands if self.stdout.isatty() else progress(commands, "Replaying")
        events = (event for command in shown for event in handle(command))
        if not (summarise or explain):
            yield from map(json.dumps, map(Report().describe, events))
            return
        history = list(events)
        if explain:
            yield from explanations(history)
        if summarise:
            yield from summary(history)
