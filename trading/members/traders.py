"""A trader's place in the firm, and the bars on a person's trading."""

from datetime import date

from django.db import transaction
from django.db.models import QuerySet
from django.dispatch import receiver
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.firms import role_revoked
from exchange.accounts.models import Firm, Grant, User
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.errors import Conflict, Refused
from exchange.resolutions.models import Resolution
from trading.members.models import Seat, TraderBar, traders_of
from trading.members.passwords import check_password
from trading.members.standing import check_not_past, midnight_after

Kind = TraderBar.Kind


@transaction.atomic
def seat_trader(member: Firm, *, by: User, trader: User, group: str, is_head: bool, stopped: bool) -> None:
    by.require(Role.FIRM_ADMINISTRATOR, for_firm=member)
    _seat(member, by, trader, group, is_head, stopped)


def seat_on_request(
    member: Firm,
    *,
    by: User,
    password: str,
    reason: str,
    trader: User,
    group: str,
    is_head: bool,
    stopped: bool,
) -> None:
    """XB III 4.4 e, 4.5."""
    by.require(Role.MARKET_SUPERVISOR)
    check_password(member, password, by=by)
    with transaction.atomic():
        _seat(member, by, trader, group, is_head, stopped, reason)


def _seat(
    member: Firm, by: User, trader: User, group: str, is_head: bool, stopped: bool, reason: str = ""
) -> None:
    stops = _bars(member, trader, Kind.BY_FIRM)
    known = Seat.objects.filter(firm=member).exclude(trader=trader).values_list("group", flat=True)
    place = {"group": next((name for name in known if name.casefold() == group.casefold()), group)}
    Seat.objects.update_or_create(firm=member, trader=trader, defaults={**place, "is_head": is_head})
    if not stopped:
        stops.update(ended_at=clock.now())
    elif not stops.exists():
        TraderBar.objects.create(trader=trader, firm=member, kind=Kind.BY_FIRM, reason=reason)
    rights = {**place, "is_head": is_head, "stopped": stopped}
    audit.record("trader.rights-changed", trader, by=by, firm=member.pk, reason=reason, **rights)


@receiver(role_revoked)
def end_headship(grant: Grant, by: User, **_signal: object) -> None:
    """The group stays, because its other traders look after the orders that are left (XB III par. 6)."""
    heads = Seat.objects.filter(firm=grant.firm, trader=grant.user, is_head=True)
    if grant.role == Role.TRADER and heads.update(is_head=False):
        audit.record("trader.headship-ended", grant.user, by=by, firm=grant.firm_id)


@transaction.atomic
def suspend_login(member: Firm, *, by: User, trader: User, reason: str) -> None:
    """BT II 5.17. It needs no resolution, and binds on every market, since they share one system."""
    by.require(Role.MARKET_SUPERVISOR)
    if _bars(member, trader, Kind.LOGIN).exists():
        raise Conflict(_("This login is already suspended."), field="trader")
    TraderBar.objects.create(trader=trader, firm=member, kind=Kind.LOGIN, reason=reason)
    audit.record("trader.login-suspended", trader, by=by, firm=member.pk, reason=reason)


@transaction.atomic
def restore_login(member: Firm, *, by: User, trader: User, reason: str) -> None:
    by.require(Role.MARKET_SUPERVISOR)
    if not _bars(member, trader, Kind.LOGIN).update(ended_at=clock.now()):
        raise Conflict(_("This login is not suspended."), field="trader")
    audit.record("trader.login-restored", trader, by=by, firm=member.pk, reason=reason)


def _bars(member: Firm, trader: User, kind: str) -> QuerySet[TraderBar]:
    """Those that are running. Anyone else who would change them waits for this transaction."""
    if not traders_of(member).select_for_update(no_key=True, of=["self"]).filter(pk=trader.pk).first():
        raise Refused(_("This is not a trader of this member."), field="trader")
    return TraderBar.objects.filter(trader=trader, firm=member, kind=kind, ended_at=None)


@transaction.atomic
def ban_trader(trader: User, *, resolution: Resolution, last_day: date) -> None:
    """On the resolution's market, from now, up to and including the last day (XB III 3.9.2)."""
    check_not_past(last_day)
    terms = {"market": resolution.market, "resolution": resolution, "last_day": last_day}
    TraderBar.objects.create(trader=trader, kind=Kind.BAN, **terms)
    audit.record("trader.banned", trader, by=resolution.signed_by, **terms)


@transaction.atomic
def lift_ban(ban: TraderBar, *, resolution: Resolution) -> None:
    if TraderBar.objects.filter(pk=ban.pk, ended_at=None).update(ended_at=clock.now()):
        audit.record("trader.ban-lifted", ban.trader, by=resolution.signed_by, resolution=resolution)


def end_bans_due() -> None:
    running = TraderBar.objects.filter(ended_at=None)
    for ban in running.filter(last_day__lt=clock.today()):
        with transaction.atomic():
            if running.filter(pk=ban.pk).update(ended_at=midnight_after(ban.last_day)):
                audit.record("trader.ban-expired", ban.trader, by=None, market=ban.market)
