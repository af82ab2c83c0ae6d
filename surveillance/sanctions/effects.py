"""A signed sanction takes effect by itself, and ends on its day."""

from datetime import datetime
from decimal import Decimal

from dateutil.relativedelta import relativedelta
from django.db import transaction
from django.db.models import QuerySet
from django.utils import translation
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import User
from exchange.audit import log as audit
from exchange.cases.steps import copy_deadline, take_step
from exchange.resolutions.models import Resolution
from exchange.resolutions.services import sign_drafts
from listings.standing import services as listings
from listings.standing.grounds import DelistingGround, SuspensionGround
from surveillance.fines.services import levy, reduce
from surveillance.sanctions import checks
from surveillance.sanctions.models import Measure, Sanction, State, Step
from surveillance.sanctions.payments import settle_if_paid
from trading.members import standing, traders
from trading.members.models import RightSuspension, TraderBar

LASTING = (Measure.SUSPENSION, Measure.BAN)


@transaction.atomic
def sign(sanction: Sanction, *, by: User) -> None:
    checks.check_heard(sanction)
    [resolution] = sign_drafts(sanction, by=by)
    checks.check_terms(sanction)
    sanction.resolution = resolution
    if sanction.is_against_issuer:
        _apply_to_securities(sanction, resolution)
    else:
        _apply_to_trading(sanction, resolution)
    if sanction.revises:  # after the new terms, so that trading does not resume in between
        _replace(_locked(sanction.revises), sanction, resolution)
    elif sanction.fine:
        sanction.levied = levy(
            case=sanction,
            resolution=resolution,
            firm=sanction.firm,
            amount=sanction.fine,
            counted_from_receipt=sanction.is_against_issuer,
            clause=sanction.clause(issuer="16.4", member="3.6.3"),
        )
    sanction.save()
    copy_deadline(sanction)
    settle_if_paid(sanction)


def running() -> QuerySet[Sanction]:
    return Sanction.objects.filter(measure__in=LASTING, ended_at=None).exclude(resolution=None)


def end_what_is_due() -> None:
    """Trading ends its own suspensions and bans, and either may have been lifted by a case of its own."""
    for sanction in running():
        if _has_run_out(sanction) or _lifted_at(sanction):
            _end(sanction)


def _apply_to_securities(sanction: Sanction, resolution: Resolution) -> None:
    by, reasons = resolution.signed_by, sanction.reasons
    for security in sanction.securities():
        if sanction.measure == Measure.SUSPENSION:
            suspension = listings.suspend(
                security, by=by, ground=SuspensionGround.INVESTORS, reasons=reasons, resolution=resolution
            )
            sanction.suspensions.add(suspension)
        elif sanction.measure == Measure.DELISTING:
            listings.delist(
                security,
                by=by,
                ground=DelistingGround.SANCTION,
                last_trading_day=checks.last_trading_day(sanction, security.last_trading_day),
                reasons=reasons,
                resolution=resolution,
            )


def _apply_to_trading(sanction: Sanction, resolution: Resolution) -> None:
    if sanction.measure == Measure.SUSPENSION:
        membership = checks.membership_of(sanction)
        standing.suspend_member(membership, resolution=resolution, last_day=sanction.last_day)
    elif sanction.measure == Measure.TERMINATION:
        standing.end_right(checks.membership_of(sanction), resolution=resolution)
    elif sanction.measure == Measure.BAN:
        first = sanction.revises.resolution if sanction.revises else resolution  # time served counts
        assert first
        assert sanction.trader
        sanction.last_day = first.signed_on + relativedelta(months=sanction.months or 0)
        if sanction.last_day >= clock.today():
            traders.ban_trader(sanction.trader, resolution=resolution, last_day=sanction.last_day)


def _replace(old: Sanction, new: Sanction, resolution: Resolution) -> None:
    _lift_securities(old, resolution, by=resolution.signed_by, reasons=new.reasons)
    for suspension in RightSuspension.objects.filter(resolution=old.resolution, ended_at=None):
        standing.lift_suspension(suspension, resolution=resolution)
    for ban in TraderBar.objects.filter(resolution=old.resolution, ended_at=None):
        traders.lift_ban(ban, resolution=resolution)
    if old.levied:
        if new.fine != old.fine:
            reduce(old.levied, new.fine or Decimal(0), resolution)
        if new.fine:
            new.levied, old.levied.case = old.levied, new
            old.levied.save(update_fields=["case"])
    old.replaced_by, old.ended_at = resolution, old.ended_at or resolution.signed_at
    old.save()
    audit.record("sanction.replaced", f"case:{old.reference}", by=resolution.signed_by, resolution=resolution)
    if old.state == State.FINED:
        take_step(old, Step.REPLACE, by=None, note=resolution.number)


@transaction.atomic
def _end(sanction: Sanction) -> None:
    sanction = _locked(sanction)
    if sanction.ended_at:
        return
    sanction.ended_at = _lifted_at(sanction) or standing.midnight_after(sanction.last_day)
    sanction.save(update_fields=["ended_at"])
    assert sanction.resolution
    with translation.override(sanction.resolution.language):
        reasons = _("The suspension has run its term.")
    _lift_securities(sanction, sanction.resolution, by=None, reasons=reasons)
    audit.record("sanction.ended", f"case:{sanction.reference}", by=None, ended_at=sanction.ended_at)


def _lift_securities(sanction: Sanction, resolution: Resolution, *, by: User | None, reasons: str) -> None:
    for suspension in sanction.suspensions.filter(lifted_at=None, security__in=sanction.securities()):
        listings.lift(suspension, by=by, reasons=reasons, resolution=resolution)


def _has_run_out(sanction: Sanction) -> bool:
    return sanction.last_day is not None and sanction.last_day < clock.today()


def _lifted_at(sanction: Sanction) -> datetime | None:
    """When the last of its effects ended, if all have. A suspension also ends with the listing."""
    ends = [
        *RightSuspension.objects.filter(resolution=sanction.resolution).values_list("ended_at", flat=True),
        *TraderBar.objects.filter(resolution=sanction.resolution).values_list("ended_at", flat=True),
    ]
    for suspension in sanction.suspensions.select_related("security"):
        security = suspension.security
        left = security.delisted and security.last_trading_day
        ends.append(suspension.lifted_at or (standing.midnight_after(left) if left else None))
    return None if None in ends else max(filter(None, ends), default=None)


def _locked(sanction: Sanction) -> Sanction:
    return Sanction.objects.select_for_update(no_key=True).get(pk=sanction.pk)
