"""Exceptional circumstances: detected, declared by staff, or a market maker's own trouble (MM 2.4)."""

from datetime import datetime, timedelta

from django.db import transaction
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import User
from exchange.audit import log as audit
from exchange.errors import Conflict, NotAllowed, Refused
from exchange.markets.market import Market
from exchange.markets.parameters import bond_rules_on
from exchange.outbox import messages as outbox
from listings.securities.models import Security
from surveillance.makers.access import REPORTERS, SUPERVISOR, acting_member
from surveillance.makers.declarations import TITLE, open_declaration, turn_of, worded
from surveillance.makers.meter import Changes
from surveillance.makers.models import DECLARED, Circumstance, Excuse
from surveillance.makers.presence import take_turn
from surveillance.makers.spans import intervals
from trading.days import from_micros
from trading.members.models import makes_market
from trading.news.services import announce

FURTHEST = timedelta(days=366)


def is_recorded(turmoil: Changes) -> bool:
    detected = Excuse.objects.filter(kind=Circumstance.VOLATILITY)
    return all(
        detected.filter(start=from_micros(start), end__isnull=end is None).exists()
        for start, end in intervals(turmoil)
    )


def record_turmoil(turmoil: Changes) -> None:
    """What the meter detected (MM 2.4.1 a). Each start and end is announced once."""
    for start, end in intervals(turmoil):
        excuse, is_new = Excuse.objects.get_or_create(kind=Circumstance.VOLATILITY, start=from_micros(start))
        if is_new:
            _publish(excuse, "detected", by=None)
        if end and not excuse.end:
            excuse.end = from_micros(end)
            _publish(excuse, "ended", by=None)


@transaction.atomic
def declare(
    *, by: User, kind: str, security: Security | None, start: datetime | None, end: datetime | None, note: str
) -> Excuse:
    by.require(SUPERVISOR)
    excuse = Excuse(kind=kind, security=security, start=start or clock.now(), end=end, note=note)
    if end:
        _check_past(end, "end")
    _check_new(excuse)
    return _publish(excuse, "declared", by=by)


@transaction.atomic
def report_trouble(
    *,
    by: User,
    kind: str,
    security: Security,
    start: datetime | None,
    end: datetime | None,
    published_at: str,
) -> Excuse:
    member = acting_member(by, *REPORTERS)
    if not makes_market(member, security):
        raise Refused(_("Your firm is not a market maker in this security."), field="security")
    start = start or clock.now()
    _check_at_once(start, "start")
    excuse = Excuse(
        kind=kind, member=member, security=security, start=start, end=end, published_at=published_at
    )
    _check_new(excuse)
    return _publish(excuse, "reported", by=by)


@transaction.atomic
def end_excuse(*, by: User, excuse: Excuse, end: datetime | None) -> Excuse:
    take_turn()
    excuse.refresh_from_db()
    end = end or clock.now()
    if excuse.member is None:
        by.require(SUPERVISOR)
    elif excuse.member != acting_member(by, *REPORTERS):
        raise NotAllowed(_("Only the market maker reports the end of its trouble."), clause="MM 2.4.3")
    else:
        _check_at_once(end, "end")
    if excuse.end or excuse.withdrawn_at:
        raise Conflict(_("This period has already ended."), field="excuse")
    _check_past(end, "end")
    excuse.end = end
    _check_order(excuse)
    return _publish(excuse, "ended", by=by)


@transaction.atomic
def withdraw(*, by: User, excuse: Excuse, reason: str) -> Excuse:
    """A mistaken declaration, or a trouble that was not published or not real."""
    by.require(SUPERVISOR)
    take_turn()
    excuse.refresh_from_db()
    if excuse.withdrawn_at:
        raise Conflict(_("This period has already been struck out."), field="excuse")
    excuse.withdrawn_at, excuse.note = clock.now(), f"{excuse.note}\n{reason}".strip()
    return _publish(excuse, "withdrawn", by=by)


def _check_new(excuse: Excuse) -> None:
    _check_past(excuse.start, "start")
    _check_order(excuse)
    take_turn()
    alike = Excuse.objects.filter(kind=excuse.kind, member=excuse.member, security=excuse.security)
    overlapping = alike.filter(withdrawn_at=None).exclude(end__lte=excuse.start)
    if (overlapping.filter(start__lt=excuse.end) if excuse.end else overlapping).exists():
        raise Conflict(_("A period of this kind is already recorded for that time."), field="start")


def _check_order(excuse: Excuse) -> None:
    if excuse.end and excuse.end <= excuse.start:
        raise Refused(_("The end must come after the start."), field="end")


def _check_past(moment: datetime, field: str) -> None:
    if not clock.now() - FURTHEST <= moment <= clock.now():
        raise Refused(_("Give a time within the past year."), field=field)


def _check_at_once(moment: datetime, field: str) -> None:
    minutes = bond_rules_on(clock.today()).making_trouble_minutes
    if moment < clock.now() - timedelta(minutes=minutes):
        reason = _("Trouble is reported at once, so this can be at most %(minutes)d minutes ago.")
        raise Refused(reason % {"minutes": minutes}, clause="MM 2.4.3", field=field)


def _publish(excuse: Excuse, step: str, *, by: User | None) -> Excuse:
    """A market maker publishes its own trouble itself. The rest goes to the members as news (MM 2.4.2)."""
    excuse.save()
    facts = {"kind": excuse.kind, "firm": excuse.member_id, "start": excuse.start, "end": excuse.end}
    audit.record(f"excuse.{step}", excuse, by=by, **facts)
    outbox.post("excuse.changed", since=clock.day_of(excuse.start).isoformat())
    if excuse.member is None:
        text = lazy(worded, str)(turn_of(excuse), excuse)
        announce(by=by, title=TITLE, text=text, market=Market.XBOND, security=excuse.security)
    if by and excuse.kind in DECLARED:
        open_declaration(excuse, by=by)
    return excuse
