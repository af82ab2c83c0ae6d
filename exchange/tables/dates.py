"""Dates and times as people write them."""

import datetime as dt
import re
from collections.abc import Callable
from functools import cache

from babel.dates import get_month_names
from django.utils.translation import gettext as _

from exchange.calendar.periods import BUDAPEST
from exchange.tables.errors import BadValue

_ISO = re.compile(r"\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d(\.\d+)?([-+]\d\d:[0-5]\d)?", re.ASCII)
_GAP = r"(?:[-/.,]\s*|\s+)"
_NAME = r"[^\W\d_]{3,10}"
_TIME = r"""
    \.? (?: (?:T|,?\s+) (?P<hour>\d\d?) : (?P<minute>\d\d) (?: :(?P<second>\d\d) (?:[.,](?P<fraction>\d+))? )?
    (?:\s*(?P<half>[AP]M))? (?:\s*(?P<zone> Z | CES?T | UTC | GMT | (?:UTC|GMT)?[-+]\d\d(?::?[0-5]\d)? ))? )?
"""
_FORMS = [
    re.compile(date + _TIME, re.VERBOSE | re.IGNORECASE)
    for date in (
        rf"(?P<year>\d{{4}}) {_GAP} (?P<month>\d\d?|{_NAME}) {_GAP} (?P<day>\d\d?)",
        r"(?P<year>\d{4}) (?P<month>\d\d) (?P<day>\d\d)",
        r"(?P<day>\d\d?) \.\s* (?P<month>\d\d?) \.\s* (?P<year>\d{4})",
        rf"(?P<day>\d\d?) {_GAP} (?P<month>{_NAME}) {_GAP} (?P<year>\d{{4}})",
        rf"(?P<month>{_NAME}) {_GAP} (?P<day>\d\d?) {_GAP} (?P<year>\d{{4}})",
        r"(?P<day>\d\d?) [-/] (?P<month>\d\d?) [-/] (?P<year>\d{4})",
    )
]
_EITHER_ORDER = _FORMS[-1]
_ZONES = {"Z": "+00", "UTC": "+00", "GMT": "+00", "CET": "+01", "CEST": "+02"}

DAY_FIRST, MONTH_FIRST = "day first", "month first"


def parse_date(text: str, clues: Callable[[], set[str]]) -> dt.date:
    day, time = _parse(text, clues)
    if time is not None and time.replace(tzinfo=None) != dt.time():
        raise BadValue(_("“%(value)s” has a time of day. Give only the date."), text)
    return day


def parse_datetime(text: str, clues: Callable[[], set[str]]) -> dt.datetime:
    if _ISO.fullmatch(text):
        try:
            moment = dt.datetime.fromisoformat(text)
        except ValueError:
            raise _nonexistent(text) from None
    else:
        day, time = _parse(text, clues)
        if time is None:
            raise BadValue(_("“%(value)s” has no time of day. Write it like 2026-03-15 09:30:00."), text)
        moment = dt.datetime.combine(day, time)
    # The first and the last year overflow when they are moved to another zone.
    if moment.year in (dt.MINYEAR, dt.MAXYEAR):
        raise _nonexistent(text)
    return moment if moment.tzinfo else _in_budapest(moment, text)


def clues_in_date(text: str) -> set[str]:
    """What a text proves of the order of day and month in its column."""
    match = _EITHER_ORDER.fullmatch(text)
    if match and int(match["day"]) > 12 >= int(match["month"]):
        return {DAY_FIRST}
    if match and int(match["month"]) > 12 >= int(match["day"]):
        return {MONTH_FIRST}
    return set()


def clock_shift(local: dt.datetime) -> dt.timedelta:
    """Positive if Budapest's clocks skip this time, negative if they show it twice."""
    before, after = BUDAPEST.utcoffset(local.replace(fold=0)), BUDAPEST.utcoffset(local.replace(fold=1))
    return (after or dt.timedelta()) - (before or dt.timedelta())


def _in_budapest(local: dt.datetime, text: str) -> dt.datetime:
    # The clocks have only ever changed at night, and the check is the slowest part of reading a time.
    if not 4 <= local.hour < 22 and (shift := clock_shift(local)):
        if shift > dt.timedelta():
            raise BadValue(_("“%(value)s” does not exist in Budapest: the clock change skips it."), text)
        message = _("“%(value)s” occurs twice in Budapest, as the clocks go back. Add +02:00 or +01:00.")
        raise BadValue(message, text)
    return dt.datetime.combine(local, local.time(), BUDAPEST)


def _parse(text: str, clues: Callable[[], set[str]]) -> tuple[dt.date, dt.time | None]:
    match = next(filter(None, (form.fullmatch(text) for form in _FORMS)), None)
    month = match and (
        int(match["month"]) if match["month"].isdecimal() else _months().get(match["month"].lower())
    )
    if match is None or month is None:
        raise BadValue(_("“%(value)s” is not a date. Write dates like 2026-03-15."), text)
    day = int(match["day"])
    if match.re is _EITHER_ORDER and day != month and min(day, month) <= 12:
        order = clues_in_date(text) or clues() & {DAY_FIRST, MONTH_FIRST}
        if len(order) != 1:
            message = _("“%(value)s” is ambiguous: day or month may come first. Write dates like 2026-03-15.")
            raise BadValue(message, text)
        if MONTH_FIRST in order:
            day, month = month, day
    try:
        return dt.date(int(match["year"]), month, day), _time(match) if match["hour"] else None
    except ValueError:
        raise _nonexistent(text) from None


def _time(match: re.Match[str]) -> dt.time:
    hour = int(match["hour"])
    if match["half"] and hour <= 12:
        hour = hour % 12 + (12 if match["half"].upper() == "PM" else 0)
    zone = (match["zone"] or "").upper()
    offset = _ZONES.get(zone) or zone.removeprefix("UTC").removeprefix("GMT")
    seconds = f"{match['second'] or '00'}.{match['fraction'] or '0'}"
    return dt.time.fromisoformat(f"{hour:02}:{match['minute']}:{seconds}{offset}")


@cache
def _months() -> dict[str, int]:
    return {
        name.lower().rstrip("."): number
        for language in ("en", "en_GB", "hu")
        for names in (
            get_month_names("wide", locale=language),
            get_month_names("abbreviated", locale=language),
        )
        for number, name in names.items()
    }


def _nonexistent(text: str) -> BadValue:
    return BadValue(_("“%(value)s” is not in the calendar."), text)
