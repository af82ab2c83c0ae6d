from datetime import date
from typing import Any

from django.core.management.base import CommandParser

from exchange.management.base import VenueCommand
from exchange.markets.market import Market
from trading.journal.history import closed_day, commands_of
from trading.replay import write_orders


class Command(VenueCommand):
    help = "Prints a closed trading day as an order file that replays to the same trades."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("day", type=date.fromisoformat, metavar="DAY", help="as 2026-12-14")
        parser.add_argument("--market", required=True, choices=Market.values)

    def handle(self, *_: Any, day: date, market: str, **options: Any) -> None:
        for chunk in write_orders(commands_of(closed_day(Market(market), day))):
            self.stdout.write(chunk.decode(), ending="")
