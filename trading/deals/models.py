from datetime import date
from decimal import Decimal

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from exchange import clock
from exchange.accounts.models import Firm, User
from exchange.cases.models import Case
from exchange.db.append_only import AppendOnly
from exchange.db.fields import FixedPointField
from exchange.markets.market import Market
from exchange.resolutions.models import Resolution
from listings.securities.models import Security
from trading import labels
from trading.engine import Side
from trading.labels import choices
from trading.orders.models import Trade


class State(models.TextChoices):
    PENDING = "pending", _("Awaiting confirmation")
    CONFIRMED = "confirmed", pgettext_lazy("deal", "Confirmed")
    WITHDRAWN = "withdrawn", pgettext_lazy("deal", "Withdrawn")
    DECLINED = "declined", pgettext_lazy("deal", "Declined")
    LAPSED = "lapsed", pgettext_lazy("deal", "Lapsed")


class Exemption(models.TextChoices):
    """The kinds of deal whose price is free (XT 17.4.2.4 a to j)."""

    BENCHMARK = "benchmark", _("Priced by a benchmark over time")
    PORTFOLIO = "portfolio", _("Part of a portfolio trade")
    CONTINGENT = "contingent", _("Contingent on a derivative or another instrument")
    FUND_TRANSFER = "fund-transfer", _("Transfer between funds")
    GIVE_UP = "give-up", _("Give-up or give-in")
    COLLATERAL = "collateral", _("Transfer of collateral")
    CONVERSION = "conversion", _("Delivery on a convertible bond")
    FINANCING = "financing", _("Securities financing")
    BUY_IN = "buy-in", _("Buy-in after failed settlement")
    EQUIVALENT = "equivalent", _("Equivalent, and independent of the market price")


class Condition(models.TextChoices):
    VALUE = "value", _("Least value")
    PRICE = "price", _("Range around the base price")
    SPREAD = "spread", _("Volume-weighted spread")
    SETTLEMENT = "settlement", _("Settlement day")
    OWN_ACCOUNT = "own-account", _("Own account on both sides")


class Deal(models.Model):
    """A negotiated deal as it was entered. From the confirmation on, each side's details are in its fill."""

    market = models.CharField(max_length=10, choices=Market)
    security = models.ForeignKey(Security, models.PROTECT, related_name="+")
    price = FixedPointField()
    quantity = models.BigIntegerField()
    settles_on = models.DateField()
    exemption = models.CharField(max_length=20, choices=Exemption, blank=True)

    member = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    trader = models.ForeignKey(User, models.PROTECT, related_name="+")
    client_deal_id = models.CharField(max_length=64)
    side = models.CharField(max_length=4, choices=choices(labels.SIDES))
    capacity = models.CharField(max_length=20, choices=choices(labels.CAPACITIES))
    client = models.TextField(blank=True)
    text = models.TextField(blank=True)
    other_member = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    other_trader = models.ForeignKey(User, models.PROTECT, related_name="+")

    state = models.CharField(max_length=10, choices=State, default=State.PENDING, db_index=True)
    entered_at = models.DateTimeField()
    closed_at = models.DateTimeField(null=True)
    trade = models.OneToOneField(Trade, models.PROTECT, null=True, related_name="deal")
    book = models.JSONField(null=True)  # at the confirmation: see `conditions.snapshot`

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["member", "market", "client_deal_id"], name="deal_entered_once"),
            models.CheckConstraint(
                condition=Q(state=State.CONFIRMED, trade__isnull=False)
                | (~Q(state=State.CONFIRMED) & Q(trade__isnull=True)),
                name="confirmed_deal_is_a_trade",
            ),
        ]

    def get_absolute_url(self) -> str:
        return reverse("deal", args=[self.pk])

    @property
    def day(self) -> date:
        return clock.day_of(self.entered_at)

    @property
    def value(self) -> Decimal:
        return self.price * self.quantity

    @property
    def other_side(self) -> Side:
        return Side.SELL if self.side == Side.BUY else Side.BUY

    @property
    def buyer(self) -> Firm:
        return self.member if self.side == Side.BUY else self.other_member

    @property
    def seller(self) -> Firm:
        return self.other_member if self.side == Side.BUY else self.member


class DealBreach(AppendOnly):
    """A condition that a confirmed deal does not meet (XT 17.5)."""

    deal = models.ForeignKey(Deal, models.PROTECT, related_name="breaches")
    condition = models.CharField(max_length=20, choices=Condition)
    limits = models.JSONField(default=list)  # what the condition allowed, as text: amounts or ISO days
    found_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["deal", "condition"], name="breached_once")]


class DealDecision(Case):
    """Suspends negotiated deals in a security, or lifts that suspension (XT 18.2)."""

    security = models.ForeignKey(Security, models.PROTECT, related_name="+")
    notified_on = models.DateField(null=True)  # by the authority; none for a lifting


class DealSuspension(models.Model):
    security = models.ForeignKey(Security, models.PROTECT, related_name="deal_suspensions")
    imposed_by = models.ForeignKey(Resolution, models.PROTECT, related_name="+")
    lifted_by = models.ForeignKey(Resolution, models.PROTECT, null=True, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["security"], condition=Q(lifted_by=None), name="deals_suspended_once"
            )
        ]


def suspensions_in_force() -> models.QuerySet[DealSuspension]:
    return DealSuspension.objects.filter(lifted_by=None).select_related("security", "imposed_by")
