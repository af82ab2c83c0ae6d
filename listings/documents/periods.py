"""Deficiency notices and decision periods, which a document and a registration count alike."""

from datetime import date

from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from exchange import clock
from exchange.calendar.models import current_calendar
from exchange.calendar.periods import Period
from exchange.cases.deadlines import Deadline
from exchange.cases.models import Case
from exchange.errors import Refused
from exchange.markets.parameters import bond_rules_on
from exchange.web.formats import format_day
from listings.documents.models import Step

CLAUSE = "XB II 4.7"


def earliest_cure_day(case: Case) -> date:
    return bond_rules_on(case.opened_on).minimum_cure_period.end(clock.today(), current_calendar())


def cure_day(case: Case, due: date, *, clause: str = CLAUSE) -> date:
    """The day that a notice sent today may set, moved off a day off. Too short a period is refused."""
    if due < (earliest := earliest_cure_day(case)):
        message = _("Allow at least %(period)s, that is until %(day)s.")
        details = {"period": bond_rules_on(case.opened_on).minimum_cure_period, "day": format_day(earliest)}
        raise Refused(message % details, clause=clause, field="due")
    return current_calendar().working_day_from(due)


def cure_deadline(case: Case, *, clause: str = CLAUSE) -> Deadline:
    """For a case whose notice is the step "ask-for-cure"."""
    notice = case.last(Step.ASK_FOR_CURE)
    assert notice.due
    return Deadline(
        task=_("Cure the deficiencies"),
        day=notice.due,
        reasoning=_("Set by the deficiency notice of %s") % format_day(notice.day),
        clause=clause,
    )


def check_cure_period_over(case: Case, *, clause: str = CLAUSE) -> None:
    if not (deadline := cure_deadline(case)).has_passed:
        raise Refused(_("The issuer has until %s to cure.") % format_day(deadline.day), clause=clause)


def decision_deadline(case: Case, *, task: StrOrPromise, period: Period, clause: str) -> Deadline:
    """Runs from the step "file", and afresh from each "cure"."""
    start = case.last(Step.FILE, Step.CURE)
    if start.step == Step.CURE:
        reasoning = _("%(period)s from the cure on %(day)s")
    else:
        reasoning = _("%(period)s from the filing on %(day)s")
    return Deadline(
        task=task,
        day=period.end(start.day, current_calendar()),
        reasoning=reasoning % {"period": period, "day": format_day(start.day)},
        clause=clause,
    )
