from collections.abc import Iterator
from datetime import date

from django.utils.translation import gettext as _

from exchange.calendar.models import current_calendar
from exchange.cases.deadlines import Deadline
from exchange.web.formats import format_day
from listings.registration.models import Filing, State, Step


def filing_deadlines(filing: Filing) -> Iterator[Deadline]:
    match filing.state:
        case State.REVIEW | State.APPROVAL_DRAFTED | State.REFUSAL_DRAFTED:
            yield from _decision_deadlines(filing)
        case State.DEFICIENT | State.UNCURED_REFUSAL_DRAFTED:
            yield cure_deadline(filing)
        case State.APPROVED | State.POSTPONEMENT_DRAFTED if filing.security:
            yield publication_deadline(filing, filing.security.first_trading_day)


def cure_deadline(filing: Filing) -> Deadline:
    notice = filing.last(Step.ASK_FOR_CURE)
    assert notice.due
    return Deadline(
        task=_("Cure the deficiencies"),
        day=notice.due,
        reasoning=_("Set by the deficiency notice of %s") % format_day(notice.day),
        clause="XB II 4.7",
    )


def publication_deadline(filing: Filing, first_trading_day: date) -> Deadline:
    rules = filing.rules
    return Deadline(
        task=_("Publish the information document"),
        day=current_calendar().add_trading_days(first_trading_day, -rules.publication_lead),
        hour=rules.publication_cut_off,
        reasoning=_("%(count)d trading days before the first trading day, %(day)s")
        % {"count": rules.publication_lead, "day": format_day(first_trading_day)},
        clause="XB II 5.9",
    )


def _decision_deadlines(filing: Filing) -> Iterator[Deadline]:
    """Each cure starts both periods afresh."""
    start, rules, calendar = filing.last(Step.FILE, Step.CURE), filing.rules, current_calendar()
    if start.step == Step.CURE:
        reasoning = _("%(period)s from the cure on %(day)s")
    else:
        reasoning = _("%(period)s from the filing on %(day)s")
    for task, period, clause in (
        (_("Decide on the information document"), rules.document_review, "XB II 4.7"),
        (_("Decide on the registration"), rules.registration_review, "XB II 5.10"),
    ):
        yield Deadline(
            task=task,
            day=period.end(start.day, calendar),
            reasoning=reasoning % {"period": period, "day": format_day(start.day)},
            clause=clause,
        )
