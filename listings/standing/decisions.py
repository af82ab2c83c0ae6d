"""The steps by which staff suspend, lift and delist: by resolution, or at once where none is needed."""

from datetime import date
from typing import Any

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import User
from exchange.cases.steps import take_step
from exchange.resolutions.models import Resolution
from exchange.resolutions.services import draft_resolution, sign_drafts
from listings.securities.models import Security
from listings.standing import services
from listings.standing.grounds import (
    DelistingGround,
    SuspensionGround,
    check_suspension_ground,
    delisting_clause,
    suspension_clause,
)
from listings.standing.models import StandingCase, Suspension

OPEN = "open"


def new_case(kind: str, security: Security, **facts: Any) -> StandingCase:
    title = f"{security.ticker} ({security.isin})"
    return StandingCase(
        kind=kind, security=security, market=security.market, party=security.issuer, title=title, **facts
    )


@transaction.atomic
def propose_suspension(*, by: User, security: Security, ground: str, reasons: str) -> StandingCase:
    services.check_listed(security)
    check_suspension_ground(security.market, ground)
    case = _open("suspension", security, by=by, ground=ground, reasons=reasons)
    draft_resolution(
        case,
        by=by,
        title=_("Suspension"),
        template="resolutions/suspension.html",
        ground=SuspensionGround(ground).label,
        clause=suspension_clause(security.market),
        reasons=reasons,
    )
    return case


@transaction.atomic
def sign_suspension(case: StandingCase, *, by: User) -> None:
    [resolution] = sign_drafts(case, by=by)
    services.suspend(case.security, by=by, ground=case.ground, reasons=case.reasons, resolution=resolution)


@transaction.atomic
def suspend_on_order(*, by: User, security: Security, reasons: str) -> StandingCase:
    case = _open("suspension-order", security, by=by, ground=SuspensionGround.ORDER, reasons=reasons)
    services.suspend(security, by=by, ground=case.ground, reasons=reasons)
    return case


@transaction.atomic
def propose_lifting(*, by: User, suspension: Suspension, reasons: str) -> StandingCase:
    services.check_liftable(suspension, by_resolution=True)
    case = _open_lifting("lifting", suspension, by=by, reasons=reasons)
    draft_resolution(
        case, by=by, title=_("Lifting of a suspension"), template="resolutions/lifting.html", reasons=reasons
    )
    return case


@transaction.atomic
def sign_lifting(case: StandingCase, *, by: User) -> None:
    [resolution] = sign_drafts(case, by=by)
    assert case.suspension
    services.lift(case.suspension, by=by, reasons=case.reasons, resolution=resolution)


@transaction.atomic
def lift_on_order(*, by: User, suspension: Suspension, reasons: str) -> StandingCase:
    case = _open_lifting("lifting-order", suspension, by=by, reasons=reasons)
    services.lift(suspension, by=by, reasons=reasons)
    return case


@transaction.atomic
def propose_delisting(
    *, by: User, security: Security, ground: str, last_trading_day: date, reasons: str
) -> StandingCase:
    case = _open(
        "delisting", security, by=by, ground=ground, reasons=reasons, last_trading_day=last_trading_day
    )
    draft_delisting(case, by=by)
    return case


def draft_delisting(case: StandingCase, *, by: User) -> None:
    assert case.last_trading_day
    services.check_delisting(
        case.security, ground=case.ground, last_trading_day=case.last_trading_day, by_resolution=True
    )
    draft_resolution(
        case,
        by=by,
        title=_("Delisting"),
        template="resolutions/delisting.html",
        ground=DelistingGround(case.ground).label,
        clause=delisting_clause(case.market),
        reasons=case.reasons,
    )


@transaction.atomic
def sign_delisting(case: StandingCase, *, by: User) -> None:
    [resolution] = sign_drafts(case, by=by)
    _delist(case, by=by, resolution=resolution)


@transaction.atomic
def delist_by_notice(
    *, by: User, security: Security, ground: str, last_trading_day: date, reasons: str
) -> StandingCase:
    case = _open(
        "delisting-notice", security, by=by, ground=ground, reasons=reasons, last_trading_day=last_trading_day
    )
    _delist(case, by=by, resolution=None)
    return case


def _open(kind: str, security: Security, *, by: User, **facts: Any) -> StandingCase:
    case = new_case(kind, security, **facts)
    take_step(case, OPEN, by=by, note=case.reasons)
    return case


def _open_lifting(kind: str, suspension: Suspension, *, by: User, reasons: str) -> StandingCase:
    return _open(
        kind, suspension.security, by=by, suspension=suspension, ground=suspension.ground, reasons=reasons
    )


def _delist(case: StandingCase, *, by: User, resolution: Resolution | None) -> None:
    assert case.last_trading_day
    services.delist(
        case.security,
        by=by,
        ground=case.ground,
        last_trading_day=case.last_trading_day,
        reasons=case.reasons,
        resolution=resolution,
    )
