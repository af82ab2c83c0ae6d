"""An agreement from the member's first notice to its end (MM 2.2)."""

from datetime import date

from django.db import transaction
from django.db.models import Q
from django.utils import translation
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import firms
from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.authority.reports import tell_authority
from exchange.errors import Conflict, Refused
from exchange.markets.market import Market
from listings.securities.models import Security
from surveillance.makers.access import SUPERVISOR, acting_member
from surveillance.makers.letters import write_to
from surveillance.makers.models import Agreement
from trading.members import standing
from trading.members.models import MarketMaker, MarketMakers, Membership
from trading.members.rights import has_right

State = Agreement.State


def makers() -> MarketMakers:
    """Under the agreements that are in force."""
    current = MarketMaker.objects.current().filter(security__market=Market.XBOND)
    return current.select_related("firm", "security").order_by("firm__name", "security__ticker")


@transaction.atomic
def add_security(*, by: User, security: Security) -> Agreement:
    """It counts at once under a signed agreement (MM 2.2.6). Otherwise the notice asks for one."""
    member = acting_member(by, Role.FIRM_ADMINISTRATOR)
    _check_right(member)
    agreement = _open_agreement(member) or Agreement.objects.create(member=member)
    held = makers().filter(firm=member, security=security)
    if agreement.requested.contains(security) or held.filter(ends_at=None).exists():
        raise Conflict(_("Your firm has already given notice of this security."), field="security")
    if agreement.state == State.REQUESTED:
        agreement.requested.add(security)
    elif not held.update(ends_at=None):  # which takes back a notice to drop it
        MarketMaker.objects.create(firm=member, security=security)
    audit.record("making.security-added", agreement, by=by, firm=member.pk, isin=security.isin)
    return agreement


@transaction.atomic
def drop_security(*, by: User, security: Security, last_day: date) -> Agreement:
    """With the last one the agreement ends (MM 2.2.4)."""
    member = acting_member(by, Role.FIRM_ADMINISTRATOR)
    standing.check_not_past(last_day)
    agreement = _open_agreement(member)
    held = makers().filter(firm=member, security=security)
    if not agreement or not held.update(ends_at=standing.midnight_after(last_day)):
        raise Refused(_("Your firm is not a market maker in this security."), field="security")
    facts = {"firm": member.pk, "isin": security.isin, "last_day": last_day}
    audit.record("making.security-dropped", agreement, by=by, **facts)
    return agreement


@transaction.atomic
def sign(*, by: User, member: Firm, reference: str) -> Agreement:
    by.require(SUPERVISOR)
    agreement = _open_agreement(member)
    if not agreement or agreement.state != State.REQUESTED:
        raise Conflict(_("No agreement of this member awaits signature."), field="member")
    _check_right(member)
    securities = list(agreement.requested.all())
    MarketMaker.objects.bulk_create(MarketMaker(firm=member, security=each) for each in securities)
    agreement.requested.clear()
    agreement.state, agreement.reference, agreement.signed_at = State.IN_FORCE, reference, clock.now()
    agreement.save()
    isins = ", ".join(each.isin for each in securities)
    audit.record("making.signed", agreement, by=by, firm=member.pk, isins=isins)
    with translation.override(firms.operator().language):
        text = _("%(member)s has signed a market-making agreement on XBond for %(isins)s.")
        text %= {"member": member, "isins": isins}
        tell_authority(by=by, subject=_("Market-making agreement signed"), text=text, clause="MM 2.2.7")
    write_to(member, "making_agreement", agreement=agreement)
    return agreement


@transaction.atomic
def terminate(*, by: User, member: Firm, reason: str) -> Agreement:
    """With immediate effect (MM 3.1.2). It also declines a request."""
    by.require(SUPERVISOR)
    if not (agreement := _open_agreement(member)):
        raise Conflict(_("This member has no agreement."), field="member")
    makers().filter(firm=member).update(ends_at=clock.now())
    agreement.reason = reason
    _end(agreement, by=by)
    return agreement


@transaction.atomic
def end_agreements_due() -> None:
    """Nobody makes a market in a delisted security, or without a trading right."""
    members = Membership.objects.current().filter(market=Market.XBOND).values("firm")
    for maker in makers().filter(Q(security__delisted=True) | ~Q(firm__in=members)):
        maker.ends_at = clock.now()
        maker.save()
        audit.record("market-maker.removed", maker.security, by=None, firm=maker.firm_id)
    in_force = Agreement.objects.filter(state=State.IN_FORCE)
    for agreement in in_force.exclude(member__in=makers().values("firm")):
        _open_agreement(agreement.member)


def _open_agreement(member: Firm) -> Agreement | None:
    """It locks the member, and first ends an agreement that has no security left."""
    Firm.objects.select_for_update(no_key=True).get(pk=member.pk)
    agreement = Agreement.objects.filter(member=member, ended_at=None).first()
    if agreement and agreement.state == State.IN_FORCE and not makers().filter(firm=member).exists():
        _end(agreement, by=None)
        return None
    return agreement


def _end(agreement: Agreement, *, by: User | None) -> None:
    agreement.state, agreement.ended_at = State.ENDED, clock.now()
    agreement.save()
    audit.record("making.ended", agreement, by=by, firm=agreement.member_id, reason=agreement.reason)
    write_to(agreement.member, "making_agreement", agreement=agreement)
    if agreement.signed_at:
        with translation.override(firms.operator().language):
            text = _("The market-making agreement of %(member)s on XBond has ended.")
            text %= {"member": agreement.member}
            tell_authority(by=by, subject=_("Market-making agreement ended"), text=text, clause="MM 2.2.7")


def _check_right(member: Firm) -> None:
    if not has_right(member, Market.XBOND):
        raise Refused(_("This firm has no trading right on this market."), clause="XB III 1.1")
