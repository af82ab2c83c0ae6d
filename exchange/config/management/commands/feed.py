import json
from collections import Counter
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError, CommandParser

from exchange.config.sandbox.feed import Feed
from exchange.management.base import VenueCommand
from exchange.markets.market import Market
from exchange.tables import TableError
from trading.books import books_of
from trading.engine import Phase
from trading.replay import read_orders
from trading.replay.console import add_order_file_arguments, progress


class Command(VenueCommand):
    help = "Send an order file through the running sandbox's queue, in file order, as its simulated members."

    def add_arguments(self, parser: CommandParser) -> None:
        add_order_file_arguments(parser)

    def handle(self, *_: Any, orders: Path, market: str, **options: Any) -> None:
        if not settings.SANDBOX:
            raise CommandError("Only the sandbox takes an order file.", returncode=2)
        if not any(book.phase is Phase.CONTINUOUS for book in books_of(market).values()):
            raise CommandError("The sandbox must be running, and in continuous trading.", returncode=2)
        try:
            commands = list(progress(read_orders(orders), "Reading"))
        except TableError as error:
            raise CommandError(str(error), returncode=2) from error
        feed = Feed(Market(market))
        outcomes = Counter(
            "repeated" if answer.repeated else "rejected" if answer.rejection else "accepted"
            for answer in feed.send(progress(feed.requests(commands), "Sending"))
        )
        self.stdout.write(json.dumps({name: outcomes[name] for name in ("accepted", "rejected", "repeated")}))
