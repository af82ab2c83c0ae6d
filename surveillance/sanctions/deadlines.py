from collections.abc import Iterator

from django.utils.translation import gettext as _

from exchange.calendar.models import current_calendar
from exchange.cases.deadlines import Deadline
from exchange.resolutions.services import SIGN
from exchange.web.formats import format_day
from surveillance.sanctions.models import UNANSWERED, Sanction, State


def sanction_deadlines(sanction: Sanction) -> Iterator[Deadline]:
    if sanction.state in UNANSWERED:
        yield comment_deadline(sanction)
    elif sanction.state == State.FINED:
        yield _payment_deadline(sanction)


def comment_deadline(sanction: Sanction) -> Deadline:
    period, sent = sanction.rules.comment_period, sanction.opened_on
    return Deadline(
        task=_("Comment on the notice"),
        day=period.end(sent, current_calendar()),
        reasoning=_("%(period)s from the notice of %(day)s") % {"period": period, "day": format_day(sent)},
        clause="XB II 14.7",
    )


def _payment_deadline(sanction: Sanction) -> Deadline:
    """The resolution is mailed as it is signed, and counts as received that day."""
    period, received = sanction.rules.fine_payment_period, sanction.last(SIGN).day
    return Deadline(
        task=_("Pay the fine"),
        day=period.end(received, current_calendar()),
        reasoning=_("%(period)s from receipt of the resolution on %(day)s")
        % {"period": period, "day": format_day(received)},
        clause="XB II 16.4",
    )
