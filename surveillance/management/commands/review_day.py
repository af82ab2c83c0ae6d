from datetime import date
from typing import Any

from django.core.management.base import CommandError, CommandParser

from exchange.management.base import VenueCommand
from exchange.markets.market import Market
from surveillance.alerts.models import Alert
from surveillance.daily.review import review_day


class Command(VenueCommand):
    help = "Computes a closed day's ratios, market making and alerts again. Exits with 1 if a study fails."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("day", type=date.fromisoformat, metavar="DAY", help="as 2026-12-14")
        parser.add_argument("--market", required=True, choices=Market.values)

    def handle(self, *_: Any, day: date, market: str, **options: Any) -> None:
        review = review_day(market, day)
        alerts = Alert.objects.filter(market=market, day=day, still_found=True).count()
        self.stdout.write(f"{day}: {review.state}, alerts: {alerts}")
        if review.failures:
            raise CommandError("\n".join(f"{name}: {error}" for name, error in review.failures.items()))
