from calendar import monthrange
from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exchange.calendar.periods import Calendar, Period, Unit


def days_of(year, text):
    return {date.fromisoformat(f"{year}-{day}") for day in text.split()}


DAYS_OFF = days_of(2026, "01-01 01-02 04-03 04-06 05-01 05-25 08-20 08-21 10-23 12-24 12-25")
DAYS_OFF |= days_of(2027, "01-01 03-15 03-26 03-29 05-17 08-20 11-01")
WORKING_SATURDAYS = days_of(2026, "01-10 08-08 12-12")
YEAR = [date(2026, 1, 1) + timedelta(days) for days in range(330)]
WORKING = [day for day in YEAR if day in WORKING_SATURDAYS or (day.weekday() < 5 and day not in DAYS_OFF)]


@pytest.mark.clause("XB I 7.10")
@pytest.mark.parametrize(
    ("start", "count", "unit", "last"),
    [
        ("2026-03-02", 4, "days", "2026-03-06"),
        ("2026-03-02", 5, "days", "2026-03-09"),  # Saturday
        ("2026-03-02", 7, "days", "2026-03-09"),
        ("2026-03-02", 8, "days", "2026-03-10"),
        ("2026-03-02", 32, "days", "2026-04-07"),  # Good Friday, then Easter
        ("2026-08-03", 5, "days", "2026-08-08"),  # a working Saturday
        ("2026-12-30", 1, "days", "2026-12-31"),  # a working day without trading
        ("2026-03-04", 2, "weeks", "2026-03-18"),
        ("2026-03-31", 1, "months", "2026-04-30"),
        ("2026-01-31", 1, "months", "2026-03-02"),  # 28 February is a Saturday
        ("2024-02-29", 1, "years", "2025-02-28"),
        ("2026-04-02", 1, "trading-days", "2026-04-07"),
    ],
)
def test_period_ends_on_the_day_worked_by_hand(start, count, unit, last):
    assert Period(count, Unit(unit)).end(date.fromisoformat(start), Calendar()).isoformat() == last


@pytest.mark.clause("XB I 9 trading day")
def test_working_saturdays_bridge_days_and_new_years_eve_have_no_trading():
    days = days_of(2026, "08-07 08-08 08-21 12-30 12-31")
    assert set(filter(Calendar().is_trading_day, days)) == days_of(2026, "08-07 12-30")


@settings(derandomize=True, database=None, deadline=None, max_examples=300)
@given(
    start=st.sampled_from(YEAR[:200]),
    count=st.integers(1, 40),
    overrides=st.dictionaries(st.sampled_from(YEAR), st.booleans(), max_size=15),
)
def test_periods_agree_with_counting_on_a_wall_calendar(start, count, overrides):
    trading = [day for day in YEAR if overrides.get(day, day in WORKING and day.weekday() < 5)]
    months, weeks = count % 3 + 1, count % 9 + 1
    month = start.month + months
    same_number = date(2026, month, min(start.day, monthrange(2026, month)[1]))
    expected = {
        Period(count, Unit.TRADING_DAYS): [day for day in trading if day > start][count - 1],
        Period(count, Unit.DAYS): min(day for day in WORKING if (day - start).days >= count),
        Period(weeks, Unit.WEEKS): min(day for day in WORKING if (day - start).days >= 7 * weeks),
        Period(months, Unit.MONTHS): min(day for day in WORKING if day >= same_number),
    }
    assert {period: period.end(start, Calendar(overrides)) for period in expected} == expected
