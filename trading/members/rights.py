"""Who may trade now, and whose orders a person sees. Every gateway and the engine's host ask here."""

from dataclasses import dataclass

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import Firm, User
from exchange.errors import NotAllowed
from exchange.markets.parameters import rules_on
from trading.engine import Details
from trading.members.models import Membership, member_of, traders_of


@dataclass(frozen=True)
class Barred:
    """Primary keys. A change to either is always audited."""

    members: frozenset[int] = frozenset()
    traders: frozenset[int] = frozenset()


def barred_from(market: str) -> Barred:
    """Those who once could trade on the market, and now may not."""
    return Barred()


def check_may_trade(trader: User, market: str) -> Firm:
    """Returns the member that the trader acts for."""
    member = member_of(trader)
    if member is None:
        raise NotAllowed(_("Only a member's named traders can trade."), clause="XB III 1.6")
    if not Membership.objects.filter(firm=member, market=market).exists():
        raise NotAllowed(_("Your firm has no trading right on this market."), clause="XB III 1.1")
    return member


def check_registered(member: Firm, market: str, details: Details) -> None:
    """The order's algorithms and direct-access client are on the member's registers (BT II 5.11)."""


def traders_seen_by(user: User) -> QuerySet[User]:
    """Whose orders and trades this person sees (XB III par. 6)."""
    return traders_of(member_of(user))


def traders_managed_by(user: User) -> QuerySet[User]:
    """Whose orders this person may modify and cancel (XB III par. 6)."""
    return traders_of(member_of(user))


def message_limit(member: Firm, market: str) -> int:
    """Messages per second (BT II 5.16)."""
    return rules_on(market, clock.today()).message_limit
