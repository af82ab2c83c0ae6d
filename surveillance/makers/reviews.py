"""The yearly reviews of parameters (MM 3.2.1, XB III 5.3.2, 5.4.1)."""

from dataclasses import dataclass
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import User
from exchange.audit import log as audit
from exchange.calendar.models import current_calendar
from exchange.errors import Conflict
from surveillance.makers.access import SUPERVISOR
from surveillance.makers.models import YearlyReview

Subject = YearlyReview.Subject
LAST_QUARTER = 10  # from this month on, the desk reminds of what is due by the year's end


@dataclass(frozen=True)
class Reminder:
    subject: Subject
    due: date
    effective: date | None = None  # of new values, where the rules fix it


def reminders() -> list[Reminder]:
    today = clock.today()
    first_of_may = current_calendar().trading_day_from(date(today.year, 5, 1))
    found = [Reminder(Subject.MAKING, date(today.year, 3, 31), first_of_may)]
    if today.month >= LAST_QUARTER:
        found += [Reminder(each, date(today.year, 12, 31)) for each in (Subject.VOLATILITY, Subject.RATIOS)]
    done = set(YearlyReview.objects.filter(year=today.year).values_list("subject", flat=True))
    return [each for each in found if each.subject not in done]


@transaction.atomic
def record_review(*, by: User, subject: str, outcome: str, findings: str) -> YearlyReview:
    by.require(SUPERVISOR)
    review, is_new = YearlyReview.objects.get_or_create(
        subject=subject,
        year=clock.today().year,
        defaults={"outcome": outcome, "findings": findings, "by": by},
    )
    if not is_new:
        raise Conflict(_("This year's review is already recorded."), field="subject")
    audit.record("parameters.reviewed", review, by=by, parameters=subject, outcome=outcome)
    return review
