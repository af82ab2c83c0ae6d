"""How dates, times and numbers are written, on pages, in letters and in PDFs alike."""

from datetime import date, datetime, time
from decimal import Decimal

from django import template
from django.conf import settings
from django.utils import formats
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from exchange import clock
from exchange.calendar.periods import BUDAPEST

register = template.Library()

NONE = "–"


@register.filter("day")
def format_day(day: date | None) -> str:
    if isinstance(day, datetime):
        day = clock.day_of(day)
    return formats.date_format(day) if day else NONE


@register.filter("month")
def format_month(day: date) -> str:
    return formats.date_format(day, "YEAR_MONTH_FORMAT")


@register.filter("hour")
def format_hour(moment: datetime | None) -> str:
    return f"{moment.astimezone(BUDAPEST):%H:%M:%S %Z}" if moment else NONE


@register.filter("moment")
def format_moment(moment: datetime | None) -> str:
    return f"{format_day(moment)} {format_hour(moment)}" if moment else NONE


@register.filter("number")
def format_number(number: Decimal | int | str | None, places: int | None = None) -> str:
    """With at least this many decimals, and never rounded."""
    if number is None or number == "":  # a template's missing variable
        return NONE
    exact = Decimal(number).normalize()
    needed = max(0, -int(exact.as_tuple().exponent))
    return formats.number_format(exact, max(needed, places or 0), force_grouping=True)


@register.filter("shown")
def format_value(value: object) -> object:
    match value:
        case None | "":
            return NONE
        case bool():
            return _("Yes") if value else _("No")
        case datetime():
            return format_moment(value)
        case date():
            return format_day(value)
        case time():
            return _("%s Budapest time") % f"{value:%H:%M}"
        case Decimal() | int():
            return format_number(value)
    return value


@register.filter
def time_left(day: date) -> str:
    days = (day - clock.today()).days
    if days < 0:
        return ngettext("%d day overdue", "%d days overdue", -days) % -days
    return ngettext("in %d day", "in %d days", days) % days if days else _("today")


@register.filter
def urgency(day: date) -> str:
    days = (day - clock.today()).days
    return "bad" if days < 0 else "warn" if days <= 3 else "plain"


@register.simple_tag
def venue() -> dict[str, object]:
    """A tag and not a context processor, so that error pages have it too."""
    return {
        "name": settings.OPERATOR_NAME,
        "sandbox": settings.SANDBOX,
        "now": clock.now(),
        "paused": settings.SANDBOX and clock.is_paused(),
    }
