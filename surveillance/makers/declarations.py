"""Staff's declarations take effect at once, and are also made known by resolution (MM 2.4.2)."""

from django.db import transaction
from django.utils import translation
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from exchange.accounts import firms
from exchange.accounts.models import User
from exchange.cases.steps import take_step
from exchange.errors import Refused
from exchange.markets.market import Market
from exchange.resolutions.services import draft_resolution
from exchange.web.formats import format_moment
from surveillance.makers.models import Declaration, Excuse

DECLARE, DRAFT, CLOSE = "declare", "draft", "close"
TITLE = _("Exceptional circumstances")
TURNS = {
    "start": _("%(kind)s: market makers need not quote from %(start)s."),
    "end": _("%(kind)s: the time from %(start)s to %(end)s is excused, and market makers must quote again."),
    "withdrawal": _("%(kind)s: the declaration is withdrawn, and the time from %(start)s is not excused."),
}


def turn_of(excuse: Excuse) -> str:
    return "withdrawal" if excuse.withdrawn_at else "end" if excuse.end else "start"


def worded(turn: str, excuse: Excuse) -> str:
    times = {"start": format_moment(excuse.start), "end": format_moment(excuse.end)}
    return TURNS[turn] % {"kind": excuse.get_kind_display(), **times}


def open_declaration(excuse: Excuse, *, by: User) -> None:
    with translation.override(firms.operator().language):
        case = Declaration(market=Market.XBOND, excuse=excuse, turn=turn_of(excuse), title=str(excuse))
    take_step(case, DECLARE, by=by)
    _word(case, by=by, reasons=excuse.note)


@transaction.atomic
def redraft(case: Declaration, *, by: User, reasons: str) -> None:
    take_step(case, DRAFT, by=by)
    _word(case, by=by, reasons=reasons)


def is_overtaken(case: Declaration) -> bool:
    """The resolution on a later turn tells of this one too."""
    return case.turn != turn_of(case.excuse)


@transaction.atomic
def close(case: Declaration, *, by: User, note: str) -> None:
    if not is_overtaken(case):
        raise Refused(_("The declaration stands, so it needs a resolution."), clause="MM 2.4.2")
    take_step(case, CLOSE, by=by, note=note)


def _word(case: Declaration, *, by: User, reasons: str) -> None:
    sentence, template = lazy(worded, str)(case.turn, case.excuse), "resolutions/circumstances.html"
    draft_resolution(case, by=by, title=TITLE, template=template, sentence=sentence, reasons=reasons)
