from django.db import models

from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.cases.models import Case
from exchange.markets.market import Market
from exchange.resolutions.models import Resolution


class Admission(Case):
    """The granting of a trading right on one market (XB III 1.5)."""


class Membership(models.Model):
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="memberships")
    market = models.CharField(max_length=10, choices=Market)
    resolution = models.ForeignKey(Resolution, models.PROTECT, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["firm", "market"], name="member_once")]


def member_of(trader: User) -> Firm | None:
    return next(iter(trader.firms_as(Role.TRADER)), None)


def markets_open_to(user: User) -> list[Market]:
    """Where this person sees the book and the trades as they happen (XB III 20.3)."""
    if user.holds(Role.MARKET_SUPERVISOR):
        return list(Market)
    admitted = set(Membership.objects.filter(firm=member_of(user)).values_list("market", flat=True))
    return [market for market in Market if market in admitted]
