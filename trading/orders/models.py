"""The journal's events as tables that can be queried. Only the market's writer changes them."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from exchange.accounts.models import Firm, User
from exchange.db.fields import FixedPointField
from exchange.markets.market import Market
from listings.securities.models import Security
from trading.labels import EXECUTIONS, SIDES


class Status(models.TextChoices):
    OPEN = "open", pgettext_lazy("order", "Open")
    FILLED = "filled", pgettext_lazy("order", "Filled")
    CANCELLED = "cancelled", pgettext_lazy("order", "Cancelled")
    EXPIRED = "expired", pgettext_lazy("order", "Expired")
    DELETED = "deleted", pgettext_lazy("order", "Deleted")


def order_key(member: int, client_order_id: str) -> str:
    """An order's id in the engine and the journal."""
    return f"{member}/{client_order_id}"


class Order(models.Model):
    """An order that the engine accepted. A rejected one is in the journal alone."""

    market = models.CharField(_("Market"), max_length=10, choices=Market)
    key = models.CharField(max_length=100)
    member = models.ForeignKey(Firm, models.PROTECT, related_name="orders")
    trader = models.ForeignKey(User, models.PROTECT, related_name="+", db_index=False)
    security = models.ForeignKey(Security, models.PROTECT, related_name="+", db_index=False)
    side = models.CharField(max_length=4, choices=[(side.value, label) for side, label in SIDES.items()])
    price = FixedPointField()
    quantity = models.BigIntegerField()
    execution = models.CharField(
        max_length=3, blank=True, choices=[(each.value, label) for each, label in EXECUTIONS.items()]
    )
    entered_at = models.DateTimeField()
    filled = models.BigIntegerField(default=0)
    status = models.CharField(max_length=10, choices=Status, default=Status.OPEN)
    deletion_reason = models.CharField(max_length=50, blank=True)

    class Meta:
        indexes = [
            models.Index(fields=["member"], condition=models.Q(status=Status.OPEN), name="open_orders")
        ]
        constraints = [
            models.UniqueConstraint(fields=["market", "key"], name="order_entered_once"),
            models.CheckConstraint(
                condition=models.Q(filled__lte=models.F("quantity")), name="not_overfilled"
            ),
        ]

    @property
    def client_order_id(self) -> str:
        return self.key.partition("/")[2]

    @property
    def open_quantity(self) -> int:
        return self.quantity - self.filled if self.status == Status.OPEN else 0


class Trade(models.Model):
    market = models.CharField(max_length=10, choices=Market)
    security = models.ForeignKey(Security, models.PROTECT, related_name="+")
    time = models.DateTimeField()
    price = FixedPointField()
    quantity = models.BigIntegerField()
    auction = models.BooleanField()

    class Meta:
        indexes = [models.Index(fields=["market", "id"])]


class Fill(models.Model):
    """One member's side of a trade."""

    trade = models.ForeignKey(Trade, models.PROTECT, related_name="fills")
    order = models.ForeignKey(Order, models.PROTECT, related_name="fills")
    member = models.ForeignKey(Firm, models.PROTECT, related_name="fills")


class PhaseChange(models.Model):
    market = models.CharField(max_length=10, choices=Market)
    security = models.ForeignKey(Security, models.PROTECT, related_name="+")
    time = models.DateTimeField()
    phase = models.CharField(max_length=30)

    class Meta:
        indexes = [models.Index(fields=["market", "id"])]
