from collections.abc import Iterator
from datetime import date, timedelta

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from exchange.calendar.models import current_calendar
from exchange.cases.deadlines import Deadline
from exchange.markets.rules import BondMarketRules
from exchange.web.formats import format_day
from listings.documents import periods
from listings.registration.conditions import conditions_of
from listings.registration.models import Filing, State, Step
from listings.requests.amendment import QUANTITY

CURE_CLAUSE = "XB II 5.6"


def filing_deadlines(filing: Filing) -> Iterator[Deadline]:
    match filing.state:
        case State.REVIEW | State.APPROVAL_DRAFTED | State.REFUSAL_DRAFTED:
            yield _decision_deadline(filing)
        case State.DEFICIENT | State.UNCURED_REFUSAL_DRAFTED:
            yield periods.cure_deadline(filing, clause=CURE_CLAUSE)
        case State.APPROVED | State.POSTPONEMENT_DRAFTED:
            yield from (condition.deadline for condition in conditions_of(filing) if not condition.is_met)


def amendment_deadline(rules: BondMarketRules, *, change: str, changed_on: date) -> Deadline:
    period = rules.quantity_amendment_period if change == QUANTITY else rules.amendment_period
    return Deadline(
        task=_("Ask for the amendment"),
        day=period.end(changed_on, current_calendar()),
        reasoning=_("%(period)s from the change on %(day)s")
        % {"period": period, "day": format_day(changed_on)},
        clause="XB II 11.2",
    )


def _decision_deadline(filing: Filing) -> Deadline:
    """Each cure starts the period afresh, and each suspension since then lengthens it (XB II 5.8)."""
    task, period = _("Decide on the request"), filing.rules.registration_review
    plain = periods.decision_deadline(filing, task=task, period=period, clause="XB II 5.10")
    start = filing.last(Step.FILE, Step.CURE)
    pauses = list(filing.events.filter(step__in=[Step.SUSPEND, Step.RESUME], pk__gt=start.pk))
    if not (
        lost := sum((end.day - begin.day).days for begin, end in zip(pauses[::2], pauses[1::2], strict=True))
    ):
        return plain
    reasoning = ngettext(
        "%(period)s, and %(count)d day of suspension under XB II 5.8",
        "%(period)s, and %(count)d days of suspension under XB II 5.8",
        lost,
    )
    return Deadline(
        task=task,
        day=period.end(start.day + timedelta(days=lost), current_calendar()),
        reasoning=reasoning % {"period": plain.reasoning, "count": lost},
        clause=plain.clause,
    )
