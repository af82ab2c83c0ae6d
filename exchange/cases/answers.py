"""The time to answer the operator (XB II 6.2)."""

from datetime import date

from dateutil.relativedelta import relativedelta
from django.utils.translation import gettext as _

from exchange import clock
from exchange.calendar.models import current_calendar
from exchange.cases.deadlines import Deadline
from exchange.cases.models import Case
from exchange.errors import Refused
from exchange.markets.parameters import bond_rules_on
from exchange.web.formats import format_day

CLAUSE = "XB II 6.2"


def answer_day(due: date | None) -> date | None:
    """The day that staff gave, moved off a day off (XB I 7.10)."""
    if due and not clock.today() <= due <= clock.today() + relativedelta(years=1):
        raise Refused(_("Give a day from today to a year from now."), clause=CLAUSE, field="due")
    return current_calendar().working_day_from(due) if due else None


def answer_deadline(*, sent: date, due: date | None) -> Deadline:
    if due:
        reasoning = _("Set by the message of %(day)s") % {"day": format_day(sent)}
    else:
        period = bond_rules_on(sent).answer_period
        due = period.end(sent, current_calendar())
        reasoning = _("%(period)s from the message of %(day)s") % {"period": period, "day": format_day(sent)}
    return Deadline(task=_("Answer the message"), day=due, reasoning=reasoning, clause=CLAUSE, of_party=True)


def open_questions(case: Case) -> list[Deadline]:
    """A message from the party answers all those before it."""
    answered = case.case_messages.filter(from_staff=False).values_list("pk", flat=True).last() or 0
    asked = case.case_messages.filter(wants_answer=True, pk__gt=answered)
    return list(dict.fromkeys(answer_deadline(sent=clock.day_of(each.at), due=each.due) for each in asked))
