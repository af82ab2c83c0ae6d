from datetime import date
from typing import Any

from django.core.management.base import CommandError, CommandParser

from exchange.management.base import VenueCommand
from exchange.markets.market import Market
from trading.closing.models import DayEnd
from trading.closing.run import close_day
from trading.closing.timing import note_started_days


class Command(VenueCommand):
    help = (
        "Closes a trading day and any open one before it, or reconciles it again. Exits with 1 on an alarm."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("day", type=date.fromisoformat, metavar="DAY", help="as 2026-12-14")
        parser.add_argument("--market", required=True, choices=Market.values)

    def handle(self, *_: Any, day: date, market: str, **options: Any) -> None:
        note_started_days(market)
        days = DayEnd.objects.filter(market=market)
        if (asked := days.filter(day=day).first()) is None:
            raise CommandError("The market has no record of trading on this day.", returncode=2)
        alarmed = False
        for end in map(close_day, [*days.filter(day__lt=day, closed_at=None).order_by("day"), asked]):
            assert end.file
            self.stdout.write(f"{end.day}: {end.state}, {end.file.trades} trades in {end.file.stored.name}")
            for alarm in end.alarms.sounding():
                alarmed = True
                self.stdout.write("\n  ".join([f"Alarm: {alarm.get_cause_display()}", *alarm.findings]))
        if alarmed:
            raise CommandError("An alarm is waiting to be acknowledged.", returncode=1)
