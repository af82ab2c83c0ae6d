"""The resolutions on a request: an officer drafts them, and the signature puts them into effect."""

from datetime import date, timedelta
from typing import Any

from django.db import transaction
from django.utils.translation import gettext_lazy as _
from django.utils.translation import override
from django_stubs_ext import StrOrPromise

from exchange import clock
from exchange.accounts.models import User
from exchange.calendar.models import current_calendar
from exchange.cases.steps import copy_deadline, take_step
from exchange.errors import Refused
from exchange.outbox import messages as outbox
from exchange.resolutions.models import Resolution
from exchange.resolutions.services import draft_resolution, sign_drafts
from exchange.web.formats import format_day
from listings.documents import periods
from listings.issuers.services import record_details, rename
from listings.registration.amendment_checks import other_changes
from listings.registration.clearing import clear_if_ready
from listings.registration.conditions import conditions_of, earliest_first_trading_day
from listings.registration.deadlines import CURE_CLAUSE
from listings.registration.face_value import missing_rate, unmet_requirements
from listings.registration.models import Days, Filing, Purpose, RefusalGround, Requirement, State, Step
from listings.requests.drafts import set_open
from listings.securities.edits import Edit
from listings.securities.models import BOND_TICK
from listings.securities.services import amend_security, check_not_listed, list_security


@transaction.atomic
def draft_approval(filing: Filing, *, by: User, **chosen: date) -> None:
    _check_approvable(filing)
    days = _draft_days(filing, chosen)
    take_step(filing, Step.DRAFT_APPROVAL, by=by)
    title = _("Registration of a tap") if filing.purpose == Purpose.TAP else _("Registration")
    _draft_with_days(filing, days, by=by, title=title, template="resolutions/registration.html")


@transaction.atomic
def draft_amendment(filing: Filing, *, by: User) -> None:
    _check_approvable(filing)
    take_step(filing, Step.DRAFT_APPROVAL, by=by)
    reading = filing.current.read()
    renamed = reading.values.get("issuer_name") if "issuer_name" in other_changes(reading) else None
    draft_resolution(
        filing,
        by=by,
        title=_("Amendment of the security list"),
        template="resolutions/requested_amendment.html",
        edit=Edit.load(filing.edit or {}),
        renamed=renamed,
        other_data=[reading.rows[name] for name in other_changes(reading) if name != "issuer_name"],
    )


@transaction.atomic
def draft_refusal(filing: Filing, *, by: User, reasons: str, ground: str = "") -> None:
    chosen = RefusalGround(ground or RefusalGround.CONDITIONS)
    if not reasons and chosen != RefusalGround.DISCRETION:
        raise Refused(_("This ground needs reasons."), clause="XB II 5.20", field="reasons")
    if filing.state == State.DEFICIENT:
        periods.check_cure_period_over(filing, clause=CURE_CLAUSE)
    take_step(filing, Step.DRAFT_REFUSAL, by=by, changes={"ground": chosen})
    is_amendment = filing.purpose == Purpose.AMENDMENT
    draft_resolution(
        filing,
        by=by,
        title=_("Refusal of an amendment") if is_amendment else _("Refusal of a registration"),
        template="resolutions/registration_refusal.html",
        confidential=True,
        ground=chosen.label,
        reasons=reasons,
    )


@transaction.atomic
def draft_postponement(filing: Filing, *, by: User, **chosen: date) -> None:
    days = _draft_days(filing, chosen)
    take_step(filing, Step.DRAFT_POSTPONEMENT, by=by)
    _draft_with_days(
        filing, days, by=by, title=_("New first trading day"), template="resolutions/postponement.html"
    )


@transaction.atomic
def sign(filing: Filing, *, by: User) -> None:
    """Checks again, because the draft may have lain for days. An approval posts "registration.approved"."""
    if filing.state in (State.REFUSAL_DRAFTED, State.UNCURED_REFUSAL_DRAFTED):
        sign_drafts(filing, by=by)
        set_open(filing.form, is_open=False)
        return
    if approving := filing.state == State.APPROVAL_DRAFTED:
        _check_approvable(filing)
    if filing.purpose == Purpose.AMENDMENT:
        _amend(filing, sign_drafts(filing, by=by)[0], by=by)
    else:
        _register(filing, by=by)
    if approving:
        outbox.post("registration.approved", filing=filing.pk)


def _register(filing: Filing, *, by: User) -> None:
    assert filing.drafted_registration_day
    assert filing.drafted_first_trading_day
    days = Days(filing.drafted_registration_day, filing.drafted_first_trading_day)
    _check_days(filing, days)
    filing.registration_day, filing.first_trading_day = days
    [resolution] = sign_drafts(filing, by=by)
    entry: dict[str, Any] = {"by": by, "resolution": resolution, **days._asdict()}
    if filing.security is None:
        entry |= {"market": filing.market, "issuer": filing.party, "tick": BOND_TICK, **filing.terms}
        filing.security = list_security(**entry)
        filing.save(update_fields=["security"])
    elif filing.purpose == Purpose.SERIES:
        amend_security(filing.security, **entry)
        filing.security.refresh_from_db()
    copy_deadline(filing)
    clear_if_ready(filing)


def _amend(filing: Filing, resolution: Resolution, *, by: User) -> None:
    reading = filing.current.read()
    effective_from = max(reading.values["changed_on"], clock.today())
    Edit.load(filing.edit or {}).carry_out(by=by, resolution=resolution, effective_from=effective_from)
    if "issuer_name" in other_changes(reading):
        rename(filing.issuer, reading.values["issuer_name"], by=by)
    record_details(filing.issuer, reading.values, by=by)


def _check_approvable(filing: Filing) -> None:
    if missing := missing_rate(filing):
        raise missing
    if unmet := [
        str(Requirement(key).label) for key in unmet_requirements(filing) if key not in filing.waivers
    ]:
        message = _("These conditions are neither met nor waived: %s.")
        raise Refused(message % ", ".join(unmet), clause="XB II 5.21")
    if filing.document and not filing.document.is_approved:
        message = _("The information document must be approved first, in case %s.")
        raise Refused(message % filing.document.reference, clause="XB II 3.2")
    if filing.security is None:
        check_not_listed(isin=filing.isin, ticker=filing.ticker)
    elif filing.security.delisted:
        raise Refused(_("This security is delisted."), clause="XB II 13.4")
    if filing.edit:
        Edit.load(filing.edit).check()


def _draft_days(filing: Filing, chosen: dict[str, date]) -> Days:
    days = Days(**chosen)
    _check_days(filing, days)
    filing.drafted_registration_day, filing.drafted_first_trading_day = days
    return days


def _draft_with_days(filing: Filing, days: Days, *, by: User, title: StrOrPromise, template: str) -> None:
    with override(filing.issuer.language):  # a deadline words its reasoning when it is made
        deadlines = [each.deadline for each in conditions_of(filing, days) if not each.is_met]
    draft_resolution(filing, by=by, title=title, template=template, days=days, deadlines=deadlines)


def _check_days(filing: Filing, days: Days) -> None:
    registration, first = days
    if registration < clock.today() and not (filing.days and registration == filing.days.registration_day):
        raise Refused(
            _("The registration day is in the past."), clause="XB II 5.10", field="registration_day"
        )

    def refusal(message: StrOrPromise, clause: str) -> Refused:
        return Refused(message, clause=clause, field="first_trading_day")

    if not current_calendar().is_trading_day(first):
        raise refusal(_("%s is not a trading day.") % format_day(first), "XB II 5.13")
    limit = filing.rules.latest_first_trading_day
    if not registration <= first <= registration + timedelta(days=limit):
        raise refusal(
            _("Trading starts on the registration day or within %d days of it.") % limit, "XB II 5.13"
        )
    if first < max(clock.today(), filing.issue_date or first):
        raise refusal(_("Trading cannot start in the past, or before the issue."), "XB II 5.13")
    if filing.maturity and first >= filing.maturity:
        raise refusal(_("The security matures on %s.") % format_day(filing.maturity), "XB II 13.4")
    for condition in conditions_of(filing, days):
        if condition.is_missed:
            message = _(
                "“%(task)s” was due by %(due)s. With both on one day, the earliest is %(earliest)s."
            ) % {
                "task": condition.deadline.task,
                "due": format_day(condition.deadline.day),
                "earliest": format_day(earliest_first_trading_day(filing)),
            }
            raise refusal(message, condition.deadline.clause)
