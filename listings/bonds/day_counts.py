"""Time in years, as each convention counts it."""

from datetime import date
from fractions import Fraction
from typing import assert_never

from listings.bonds.terms import Bond, DayCount

COMMON_YEAR = 2001


def year_fraction(bond: Bond, start: date, end: date) -> Fraction:
    match bond.day_count:
        case DayCount.ACT_ACT_ICMA:
            return (_periods_left(bond, start) - _periods_left(bond, end)) / bond.periods_per_year
        case DayCount.ACT_365:
            return Fraction((end - start).days, 365)
        case DayCount.ACT_365_NO_LEAP:
            return Fraction(_ordinal_without_leap_days(end) - _ordinal_without_leap_days(start), 365)
        case DayCount.ACT_360:
            return Fraction((end - start).days, 360)
        case DayCount.THIRTY_E_360:
            return Fraction(_ordinal_in_30_day_months(end) - _ordinal_in_30_day_months(start), 360)
        case unknown:
            assert_never(unknown)


def _periods_left(bond: Bond, day: date) -> Fraction:
    """Regular periods until maturity. An odd first period is measured in the regular ones it overlaps."""
    months = 12 * (bond.maturity.year - day.year) + bond.maturity.month - day.month
    whole = months * bond.periods_per_year // 12
    if bond.cycle_date(whole) < day:
        whole -= 1
    start, end = bond.cycle_date(whole + 1), bond.cycle_date(whole)
    return whole + Fraction((end - day).days, (end - start).days)


def _ordinal_without_leap_days(day: date) -> int:
    day_of_month = min(day.day, 28) if day.month == 2 else day.day
    return 365 * day.year + date(COMMON_YEAR, day.month, day_of_month).toordinal()


def _ordinal_in_30_day_months(day: date) -> int:
    return 360 * day.year + 30 * day.month + min(day.day, 30)
