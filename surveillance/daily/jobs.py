"""When a day is reviewed: once it is filed, whenever it is filed anew, and when an officer asks."""

from contextlib import suppress
from datetime import date

from django.db import transaction
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.errors import Conflict
from exchange.markets.market import Market
from exchange.outbox import messages as outbox
from surveillance.daily.models import DayReview
from surveillance.daily.review import finished_day, review_day
from trading.closing.models import DayEnd


def day_closed(market: str, day: str) -> None:
    _want(market, date.fromisoformat(day))


@transaction.atomic
def ask_for_review(*, by: User, market: str, day: date) -> DayReview:
    """A large day takes a minute, so a worker computes it."""
    by.require(Role.SURVEILLANCE_OFFICER)
    finished_day(market, day)
    review = _want(market, day)
    audit.record("day.review-asked", review, by=by, market=market, day=day)
    return review


def _want(market: str, day: date) -> DayReview:
    outbox.post("day.review-wanted")
    return DayReview.objects.update_or_create(market=market, day=day, defaults={"wanted": True})[0]


@outbox.slow
def review_due_days() -> None:
    """In the order of days, because a ladder of sanctions counts them. A run in hand keeps its market."""
    reviewed = DayReview.objects.filter(market=OuterRef("market"), day=OuterRef("day"))
    missed = DayEnd.objects.closed().filter(~Exists(reviewed)).values("market", "day")
    DayReview.objects.bulk_create([DayReview(**each) for each in missed], ignore_conflicts=True)
    due = Q(wanted=True) | Q(running_until__isnull=False) | Q(retry_at__lte=timezone.now())
    for market in Market:
        days = DayReview.objects.filter(due, market=market).order_by("day").values_list("day", flat=True)
        with suppress(Conflict):
            while day := days.first():
                review_day(market, day)
