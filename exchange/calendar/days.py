"""Days as the calendar's page and API show them."""

from dataclasses import dataclass
from datetime import date
from itertools import groupby

from exchange.calendar.models import DayOverride, current_calendar
from exchange.calendar.periods import ONE_DAY


@dataclass(frozen=True)
class Day:
    day: date
    is_trading_day: bool
    reason: str  # that staff gave when they declared it

    @property
    def is_unusual(self) -> bool:
        return bool(self.reason) or self.is_trading_day != (self.day.weekday() < 5)


Week = list[Day | None]


def days_between(first: date, last: date) -> list[Day]:
    calendar, reasons = current_calendar(), dict(DayOverride.objects.values_list("day", "reason"))
    dates = (first + ONE_DAY * offset for offset in range((last - first).days + 1))
    return [Day(day, calendar.is_trading_day(day), reasons.get(day, "")) for day in dates]


def days_of(year: int) -> list[Day]:
    return days_between(date(year, 1, 1), date(year, 12, 31))


def by_month(days: list[Day]) -> dict[date, list[Week]]:
    """Each month in weeks that start on Monday."""
    months = {}
    for first, its_days in groupby(days, lambda each: each.day.replace(day=1)):
        cells: Week = [*[None] * first.weekday(), *its_days]
        months[first] = [cells[start : start + 7] for start in range(0, len(cells), 7)]
    return months
