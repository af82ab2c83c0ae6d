"""One run of a day's review. It walks with no transaction, and then saves each study in one of its own."""

import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date, timedelta

from django.db import transaction
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import firms
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.errors import Conflict, Refused
from exchange.mail.letters import absolute_url, send_letter
from exchange.markets.market import Market
from exchange.outbox import messages as outbox
from surveillance.daily.models import DayReview
from surveillance.daily.studies import STUDIES
from surveillance.flow.stored import entries_of, walk_from
from surveillance.flow.study import Save, Study
from trading.closing.models import DayEnd
from trading.closing.timing import closing_sequence
from trading.days import to_micros
from trading.journal.models import StoredDay

logger = logging.getLogger(__name__)

LEASE = timedelta(minutes=10)  # for one day, and the longest wait after a kill
RETRY_AFTER = timedelta(hours=1)
ALERTED = (Role.SURVEILLANCE_OFFICER, Role.ADMINISTRATOR)

Failures = dict[str, str]


def finished_day(market: str, day: date) -> StoredDay:
    """It need not be filed yet: a stuck settlement file must not hold up surveillance."""
    if (stored := StoredDay.objects.filter(market=market, day=day).first()) is None:
        raise Refused(_("The market has no record of trading on this day."), field="day")
    if not DayEnd.objects.closed().filter(market=market, day=day).exists() and (
        to_micros(clock.now()) < stored.schedule.close or closing_sequence(market, day) is None
    ):
        raise Refused(_("A day is reviewed only once it has closed."), clause="XT 5.2.2", field="day")
    return stored


def review_day(market: str, day: date) -> DayReview:
    """The caller has checked the authority for it."""
    stored = finished_day(market, day)
    review = DayReview.objects.get_or_create(market=market, day=day)[0]
    free = DayReview.objects.filter(Q(running_until=None) | Q(running_until__lte=timezone.now()))
    if not free.filter(pk=review.pk).update(running_until=timezone.now() + LEASE, wanted=False):
        raise Conflict(_("This day is being computed right now."))
    failures: Failures = {}
    for name, save in _compute(stored, failures).items():
        with _noting(failures, name, stored), transaction.atomic():
            save()
    return _finish(review.pk, failures)


def _compute(stored: StoredDay, failures: Failures) -> dict[str, Save]:
    """A fault spoils the shared pass. Only then does each study walk alone, to tell whose it was."""
    try:
        return _walk(stored, STUDIES)
    except Exception:
        logger.warning("The shared pass over %s on %s failed", stored.day, stored.market, exc_info=True)
    saves: dict[str, Save] = {}
    for name, study in STUDIES.items():
        with _noting(failures, name, stored):
            saves |= _walk(stored, {name: study})
    return saves


def _walk(stored: StoredDay, studies: Mapping[str, Study]) -> dict[str, Save]:
    walk = walk_from(stored)
    saves = {name: study(walk, Market(stored.market), stored.day) for name, study in studies.items()}
    walk.run(entries_of(stored))
    return saves


@contextmanager
def _noting(failures: Failures, name: str, stored: StoredDay) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        logger.exception("The study “%s” of %s on %s failed", name, stored.day, stored.market)
        failures[name] = f"{type(error).__name__}: {error}"


@transaction.atomic
def _finish(pk: int, failures: Failures) -> DayReview:
    review = DayReview.objects.select_for_update().get(pk=pk)
    is_news = bool(failures.keys() - review.failures.keys())
    review.failures, review.retry_at = failures, timezone.now() + RETRY_AFTER if failures else None
    review.reviewed_at, review.runs, review.running_until = clock.now(), review.runs + 1, None
    review.save()
    audit.record("day.reviewed", review, by=None, market=review.market, day=review.day, failed=list(failures))
    outbox.post("day.reviewed", market=review.market, day=review.day.isoformat())
    if is_news:
        operator = firms.operator()
        send_letter(
            "letters/review_failed.txt",
            {"review": review, "link": absolute_url(reverse("day-reviews"))},
            to=sorted(user.email for user in firms.holders(ALERTED, at=operator)),
            language=operator.language,
        )
    return review
