"""Which months can be reported on."""

from collections.abc import Iterator
from datetime import date

from dateutil.relativedelta import relativedelta
from django.db.models import Exists, OuterRef

from exchange import clock
from surveillance.daily.models import DayReview
from trading.journal.models import StoredDay

A_MONTH = relativedelta(months=1)


def complete_months(study: str, *, since: date | None) -> Iterator[date]:
    """The first day of each past month of which this study has computed every day."""
    days = StoredDay.objects.order_by("day").values_list("day", flat=True)
    if (start := since or days.first()) is None:
        return
    month = start.replace(day=1)
    done = DayReview.objects.filter(market=OuterRef("market"), day=OuterRef("day"), runs__gt=0, wanted=False)
    waiting = days.filter(~Exists(done.exclude(failures__has_key=study)), day__gte=month).first()
    # An engine that is down has not stored its days yet.
    while month + A_MONTH <= min(waiting or date.max, days.last() or month, clock.today()):
        yield month
        month += A_MONTH
