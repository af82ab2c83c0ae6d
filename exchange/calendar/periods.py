"""Trading days and legal periods (XB I 7.10, XB I 9). Needs no database."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from enum import StrEnum
from zoneinfo import ZoneInfo

import holidays
from dateutil.relativedelta import relativedelta
from django.utils.translation import ngettext

BUDAPEST = ZoneInfo("Europe/Budapest")
ONE_DAY = timedelta(days=1)

_COUNTRY = holidays.country_holidays("HU")
_EXCHANGE = holidays.financial_holidays("XBUD")


@dataclass(frozen=True)
class Calendar:
    """The default calendar, with the days that staff have opened (True) or closed (False)."""

    overrides: Mapping[date, bool] = field(default_factory=dict)

    def is_working_day(self, day: date) -> bool:
        return _COUNTRY.is_working_day(day)

    def is_trading_day(self, day: date) -> bool:
        if day in self.overrides:
            return self.overrides[day]
        return day.weekday() < 5 and day not in _EXCHANGE and self.is_working_day(day)

    def add_trading_days(self, start: date, count: int) -> date:
        """The count-th trading day after start, or before it if count is negative."""
        step = ONE_DAY if count > 0 else -ONE_DAY
        day = start
        for _ in range(abs(count)):
            day += step
            while not self.is_trading_day(day):
                day += step
        return day

    def trading_days_between(self, start: date, end: date) -> int:
        """Those after start, up to and including end; if end comes first, minus those after it."""
        if end < start:
            return -self.trading_days_between(end, start)
        return sum(self.is_trading_day(start + ONE_DAY * (n + 1)) for n in range((end - start).days))

    def working_day_from(self, day: date) -> date:
        """The day itself if it is a working day, else the next one."""
        while not self.is_working_day(day):
            day += ONE_DAY
        return day

    def trading_day_from(self, day: date) -> date:
        """The day itself if it is a trading day, else the next one."""
        return self.add_trading_days(day - ONE_DAY, 1)


class Unit(StrEnum):
    DAYS = "days"
    TRADING_DAYS = "trading-days"
    WEEKS = "weeks"
    MONTHS = "months"
    YEARS = "years"


@dataclass(frozen=True)
class Period:
    count: int
    unit: Unit

    def end(self, start: date, calendar: Calendar) -> date:
        """The last day. The starting day does not count, and a day off gives way to the next working day."""
        if self.unit is Unit.TRADING_DAYS:
            return calendar.add_trading_days(start, self.count)
        return calendar.working_day_from(start + self.count * _LENGTHS[self.unit])

    def __str__(self) -> str:
        count = self.count
        return {
            Unit.DAYS: ngettext("%d day", "%d days", count),
            Unit.TRADING_DAYS: ngettext("%d trading day", "%d trading days", count),
            Unit.WEEKS: ngettext("%d week", "%d weeks", count),
            Unit.MONTHS: ngettext("%d month", "%d months", count),
            Unit.YEARS: ngettext("%d year", "%d years", count),
        }[self.unit] % count


_LENGTHS = {
    Unit.DAYS: relativedelta(days=1),
    Unit.WEEKS: relativedelta(weeks=1),
    Unit.MONTHS: relativedelta(months=1),
    Unit.YEARS: relativedelta(years=1),
}
