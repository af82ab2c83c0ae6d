"""An issuer's own request for delisting (XB II 13.4 b to d, 13.5, 13.6)."""

from collections.abc import Iterator
from datetime import date

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import User
from exchange.calendar.models import current_calendar
from exchange.cases.deadlines import Deadline
from exchange.cases.procedure import Fact
from exchange.cases.steps import take_step
from exchange.errors import Refused
from exchange.files.models import StoredFile
from exchange.markets.parameters import bond_rules_on
from exchange.resolutions.services import draft_resolution, sign_drafts
from exchange.web.formats import format_day
from listings.securities.models import Security
from listings.standing.decisions import OPEN, draft_delisting, new_case, sign_delisting
from listings.standing.grounds import DelistingGround
from listings.standing.models import StandingCase
from listings.standing.services import check_listed, lock

KEY = "delisting-request"
REVIEW, GRANT_DRAFTED, REFUSAL_DRAFTED = "review", "grant-drafted", "refusal-drafted"
PENDING = (REVIEW, GRANT_DRAFTED, REFUSAL_DRAFTED)


@transaction.atomic
def ask_for_delisting(
    *,
    by: User,
    security: Security,
    ground: str,
    reasons: str,
    winding_up_from: date | None = None,
    proof: StoredFile | None = None,
) -> StandingCase:
    """A late request is taken all the same, and marked."""
    lock(security)  # of two colleagues who ask at once, the second finds the first's case
    check_listed(security)
    if ground == DelistingGround.BUY_BACK and not proof:
        raise Refused(_("Attach the proof of the buy-back."), clause="XB II 13.4", field="proof")
    if winding_up_from and ground != DelistingGround.END_OF_ISSUER:
        raise Refused(_("This belongs only to the end of the issuer."), field="winding_up_from")
    if twin := StandingCase.objects.filter(kind=KEY, security=security, state__in=PENDING).first():
        raise Refused(_("You have already asked for this, in case %s.") % twin.reference, field="security")
    case = new_case(KEY, security, ground=ground, reasons=reasons, winding_up_from=winding_up_from)
    take_step(case, OPEN, by=by, note=reasons, files=[proof] if proof else [])
    return case


@transaction.atomic
def draft_grant(case: StandingCase, *, by: User, last_trading_day: date, reasons: str) -> None:
    case.last_trading_day, case.reasons = last_trading_day, reasons
    take_step(case, "draft-grant", by=by, changes={"last_trading_day": last_trading_day})
    draft_delisting(case, by=by)


@transaction.atomic
def draft_refusal(case: StandingCase, *, by: User, reasons: str) -> None:
    take_step(case, "draft-refusal", by=by)
    draft_resolution(
        case,
        by=by,
        title=_("Refusal of a delisting"),
        template="resolutions/delisting_refusal.html",
        confidential=True,
        reasons=reasons,
    )


@transaction.atomic
def withdraw(case: StandingCase, *, by: User, note: str) -> None:
    take_step(case, "withdraw", by=by, note=note)
    case.drafts.all().delete()


def sign(case: StandingCase, *, by: User) -> None:
    if case.state == GRANT_DRAFTED:
        sign_delisting(case, by=by)
    else:
        sign_drafts(case, by=by)


def proposed_last_trading_day(case: StandingCase) -> date | None:
    if case.ground != DelistingGround.BUY_BACK:
        return None
    return max(_day_after_notice(case), current_calendar().trading_day_from(clock.today()))


def request_facts(case: StandingCase) -> Iterator[Fact]:
    yield _("Ground"), DelistingGround(case.ground).label
    if start := case.winding_up_from:
        due = bond_rules_on(start).delisting_request_period.end(start, current_calendar())
        yield _("Start of the winding-up or liquidation"), start
        yield _("The request was due by (XB II 13.5)"), due
        yield _("Asked in time"), case.opened_on <= due
    if case.state not in PENDING and case.security.last_trading_day:
        yield _("Last trading day"), case.security.last_trading_day


def request_deadlines(case: StandingCase) -> Iterator[Deadline]:
    if case.state in PENDING and case.ground == DelistingGround.BUY_BACK:
        yield Deadline(
            task=_("Decide on the delisting"),
            day=_day_after_notice(case),
            reasoning=_("The last trading day is the one after the notice of %s")
            % format_day(case.opened_on),
            clause="XB II 13.10",
        )


def _day_after_notice(case: StandingCase) -> date:
    return current_calendar().add_trading_days(case.opened_on, 1)
