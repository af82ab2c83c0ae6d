from collections.abc import Iterator

from django.utils.translation import gettext as _

from exchange.calendar.models import current_calendar
from exchange.cases.deadlines import Deadline
from exchange.markets.parameters import bond_rules_on, rules_on
from exchange.web.formats import format_day
from surveillance.sanctions.models import UNANSWERED, UNNOTIFIED, Sanction, State, Step


def sanction_deadlines(sanction: Sanction) -> Iterator[Deadline]:
    if sanction.state in UNANSWERED:
        yield comment_deadline(sanction)
    elif sanction.state == State.FINED and sanction.levied:
        yield sanction.levied.deadline
    elif sanction.state in UNNOTIFIED and sanction.decide_by and not sanction.is_known_to_party:
        yield Deadline(
            task=_("Decide on the proposal"),
            day=sanction.decide_by,
            reasoning=_("Set by the rule that was breached"),
            clause=sanction.rules_breached,
        )


def comment_deadline(sanction: Sanction) -> Deadline:
    sent = sanction.last(Step.NOTIFY, Step.SEND_NOTICE).day
    if sanction.is_against_issuer:
        period = bond_rules_on(sent).comment_period
    else:
        period = rules_on(sanction.market, sent).member_comment_period
    return Deadline(
        task=_("Comment on the notice"),
        day=period.end(sent, current_calendar()),
        reasoning=_("%(period)s from the notice of %(day)s") % {"period": period, "day": format_day(sent)},
        clause=sanction.clause(issuer="14.7", member="3.2"),
    )
