"""Who sees a deal, and who may act on it. Pages and the API ask here alone."""

from django.db.models import Q, QuerySet

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.markets.market import Market
from listings.securities.models import Security, tradable_on
from trading.deals.fields import named_traders
from trading.deals.models import Deal, DealBreach, State
from trading.members.models import markets_open_to, member_of, member_seen_by
from trading.members.rights import active_members, traders_managed_by, traders_seen_by

OVERSEERS = (Role.MARKET_SUPERVISOR, Role.SURVEILLANCE_OFFICER)


def visible_deals(user: User) -> QuerySet[Deal]:
    deals = Deal.objects.select_related("security", "member", "trader", "other_member", "other_trader")
    deals = deals.prefetch_related("breaches").order_by("-pk")
    if user.holds(*OVERSEERS):
        return deals
    member, traders = member_seen_by(user), traders_seen_by(user)
    return deals.filter(
        Q(member=member, trader__in=traders) | Q(other_member=member, other_trader__in=traders)
    )


def sees_entering_side(user: User, deal: Deal) -> bool:
    """Its capacity, client, note and id are not for the other member."""
    return user.holds(*OVERSEERS) or member_seen_by(user) == deal.member


def may_answer(user: User, deal: Deal) -> bool:
    """Only the trader whom the deal names (XT 17.1)."""
    return user == deal.other_trader and member_of(user) == deal.other_member


def may_withdraw(user: User, deal: Deal) -> bool:
    return member_of(user) == deal.member and traders_managed_by(user).filter(pk=deal.trader_id).exists()


def awaiting(user: User) -> QuerySet[Deal]:
    return visible_deals(user).filter(state=State.PENDING, other_trader=user)


def deal_markets(user: User) -> list[Market]:
    return [market for market in markets_open_to(user) if market != Market.XBOND]


def negotiable(user: User) -> QuerySet[Security]:
    return tradable_on(clock.today()).filter(market__in=deal_markets(user))


def counterparties(user: User) -> QuerySet[User]:
    """The traders of the members with whom this person shares a market for deals."""
    members = [member for market in deal_markets(user) for member in active_members(market)]
    return named_traders(grants__firm__in=members)


def outside_conditions(deals: QuerySet[Deal]) -> QuerySet[Deal]:
    return deals.filter(pk__in=DealBreach.objects.values("deal"))
