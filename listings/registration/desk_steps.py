"""What the listing desk and the signatory do in a registration."""

from datetime import date, timedelta

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import User
from exchange.calendar.models import current_calendar
from exchange.cases.steps import take_step
from exchange.errors import Refused
from exchange.resolutions.services import draft_resolution, sign_drafts
from exchange.web.formats import format_day
from listings.registration.deadlines import cure_deadline, publication_deadline
from listings.registration.models import Filing, State, Step
from listings.securities.models import BOND_TICK
from listings.securities.services import amend_security, check_not_listed, list_security


def earliest_cure_day(filing: Filing) -> date:
    return filing.rules.minimum_cure_period.end(clock.today(), current_calendar())


def earliest_first_trading_day(filing: Filing) -> date:
    """The first for which the issuer could still publish its document in time."""
    calendar = current_calendar()
    day = calendar.trading_day_from(clock.today())
    while publication_deadline(filing, day).has_passed:
        day = calendar.add_trading_days(day, 1)
    return day


@transaction.atomic
def send_deficiency_notice(filing: Filing, *, by: User, defects: str, due: date) -> None:
    if due < (earliest := earliest_cure_day(filing)):
        message = _("Allow at least %(period)s, that is until %(day)s.")
        details = {"period": filing.rules.minimum_cure_period, "day": format_day(earliest)}
        raise Refused(message % details, clause="XB II 4.7", field="due")
    take_step(filing, Step.ASK_FOR_CURE, by=by, note=defects, due=current_calendar().working_day_from(due))


@transaction.atomic
def draft_approvals(filing: Filing, *, by: User, registration_day: date, first_trading_day: date) -> None:
    filing.registration_day, filing.first_trading_day = registration_day, first_trading_day
    _check_days(filing)
    check_not_listed(isin=filing.isin, ticker=filing.ticker)
    take_step(filing, Step.DRAFT_APPROVAL, by=by)
    _draft_document_approval(filing, by=by)
    draft_resolution(filing, by=by, title=_("Registration"), template="resolutions/registration.html")


@transaction.atomic
def draft_refusal(filing: Filing, *, by: User, reasons: str, approve_document: bool) -> None:
    if filing.state == State.DEFICIENT and not (deadline := cure_deadline(filing)).has_passed:
        raise Refused(_("The issuer has until %s to cure.") % format_day(deadline.day), clause="XB II 4.7")
    take_step(filing, Step.DRAFT_REFUSAL, by=by)
    if approve_document:  # XB II 4.5
        _draft_document_approval(filing, by=by)
        refused = []
    else:
        refused = [(_("Refusal of an information document"), "resolutions/document_refusal.html")]
    for title, template in [
        *refused,
        (_("Refusal of a registration"), "resolutions/registration_refusal.html"),
    ]:
        draft_resolution(filing, by=by, title=title, template=template, confidential=True, reasons=reasons)


@transaction.atomic
def draft_postponement(filing: Filing, *, by: User, registration_day: date, first_trading_day: date) -> None:
    filing.registration_day, filing.first_trading_day = registration_day, first_trading_day
    _check_days(filing)
    take_step(filing, Step.DRAFT_POSTPONEMENT, by=by)
    draft_resolution(
        filing, by=by, title=_("New first trading day"), template="resolutions/postponement.html"
    )


@transaction.atomic
def sign(filing: Filing, *, by: User) -> None:
    if filing.state in (State.APPROVAL_DRAFTED, State.POSTPONEMENT_DRAFTED):
        _check_days(filing)  # the draft may have lain for days
        days = {"registration_day": filing.registration_day, "first_trading_day": filing.first_trading_day}
        if filing.security:
            amend_security(filing.security, by=by, **days)
        else:
            filing.security = list_security(
                by=by, market=filing.market, issuer=filing.party, tick=BOND_TICK, **days, **filing.terms
            )
    sign_drafts(filing, by=by)


def _draft_document_approval(filing: Filing, *, by: User) -> None:
    draft_resolution(
        filing,
        by=by,
        title=_("Approval of an information document"),
        template="resolutions/document_approval.html",
        confidential=filing.document_approval_confidential,
    )


def _check_days(filing: Filing) -> None:
    registration, first = filing.registration_day, filing.first_trading_day
    assert registration
    assert first
    stands = filing.security is not None and registration == filing.security.registration_day
    if registration < clock.today() and not stands:
        raise Refused(
            _("The registration day is in the past."), clause="XB II 5.10", field="registration_day"
        )

    def refusal(message: str, clause: str) -> Refused:
        return Refused(message, clause=clause, field="first_trading_day")

    if not current_calendar().is_trading_day(first):
        raise refusal(_("%s is not a trading day.") % format_day(first), "XB II 5.13")
    limit = filing.rules.latest_first_trading_day
    if not registration <= first <= registration + timedelta(days=limit):
        raise refusal(
            _("Trading starts on the registration day or within %d days of it.") % limit, "XB II 5.13"
        )
    if first < (earliest := earliest_first_trading_day(filing)):
        message = _(
            "The issuer could not publish its document in time. The earliest first trading day is %s."
        )
        raise refusal(message % format_day(earliest), "XB II 5.9")
    if filing.maturity and first >= filing.maturity:
        raise refusal(_("The security matures on %s.") % format_day(filing.maturity), "XB II 13.4")
