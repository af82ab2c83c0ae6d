from django.db import models

from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.cases.models import Case
from exchange.db.fields import FixedPointField
from exchange.markets.market import Market
from exchange.resolutions.models import Resolution
from listings.securities.models import Security


class Admission(Case):
    """The granting of a trading right on one market (XB III 1.5)."""


class Membership(models.Model):
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="memberships")
    market = models.CharField(max_length=10, choices=Market)
    resolution = models.ForeignKey(Resolution, models.PROTECT, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["firm", "market"], name="member_once")]


class MarketMaker(models.Model):
    """A member that may quote in a security (XB III 7.3)."""

    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    security = models.ForeignKey(Security, models.PROTECT, related_name="market_makers")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["firm", "security"], name="market_maker_once")]


class TraderLimit(models.Model):
    """A member's own limits on one order (XB III 5.1.5). It is emptied, never deleted: engines follow it."""

    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    trader = models.ForeignKey(User, models.PROTECT, related_name="+")
    maximum_value = FixedPointField(null=True)  # in EUR
    maximum_quantity = models.BigIntegerField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["firm", "trader"], name="trader_limited_once")]


def makes_market(member: Firm | None, security: Security) -> bool:
    return MarketMaker.objects.filter(firm=member, security=security).exists()


def traders_of(member: Firm | None) -> models.QuerySet[User]:
    return User.objects.filter(grants__firm=member, grants__role=Role.TRADER, is_active=True).order_by("name")


def member_of(trader: User) -> Firm | None:
    return next(iter(trader.firms_as(Role.TRADER)), None)


def markets_open_to(user: User) -> list[Market]:
    """Where this person sees the book and the trades as they happen (XB III 20.3)."""
    if user.holds(Role.MARKET_SUPERVISOR):
        return list(Market)
    admitted = set(Membership.objects.filter(firm=member_of(user)).values_list("market", flat=True))
    return [market for market in Market if market in admitted]
