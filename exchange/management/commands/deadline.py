from datetime import date
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from exchange.calendar.periods import Calendar, Period, Unit

YEARS = range(1945, 2101)  # those whose Hungarian holidays are known
LONGEST = 366 * len(YEARS)


class Command(BaseCommand):
    help = "Print the last day of a period, by the default calendar (XB I 7.10)."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("start", metavar="START", help="the starting day, which does not count")
        parser.add_argument("count", metavar="N")
        parser.add_argument("unit", metavar="|".join(Unit))

    def handle(self, *_: Any, start: str, count: str, unit: str, **options: Any) -> None:
        first, period = _day(start), Period(_count(count), _unit(unit))
        try:
            last = period.end(first, Calendar())
        except (ValueError, OverflowError):
            last = date.max
        if first.year not in YEARS or last.year not in YEARS:
            raise _bad(f"The calendar covers the years {YEARS[0]} to {YEARS[-1]} only.")
        self.stdout.write(last.isoformat())


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise _bad(f"START must be a day such as 2026-12-14, not '{text}'.") from None


def _count(text: str) -> int:
    if not (text.isdecimal() and len(text) < 10 and 1 <= int(text) <= LONGEST):
        raise _bad(f"N must be a whole number from 1 to {LONGEST}, not '{text}'.")
    return int(text)


def _unit(text: str) -> Unit:
    try:
        return Unit(text)
    except ValueError:
        raise _bad(f"The unit must be one of {', '.join(Unit)}, not '{text}'.") from None


def _bad(message: str) -> CommandError:
    return CommandError(message, returncode=2)
