"""A member's reports, numbered without a gap on each market. Whoever writes them holds the market's lock."""

from django.db import models
from django.utils.translation import pgettext_lazy

from exchange.accounts.models import Firm, User
from exchange.db.append_only import AppendOnly
from exchange.markets.market import Market
from trading.orders.models import Fill, Order


class ReportKind(models.TextChoices):
    ACCEPTED = "accepted", pgettext_lazy("report", "Accepted")
    REJECTED = "rejected", pgettext_lazy("report", "Rejected")
    MODIFIED = "modified", pgettext_lazy("report", "Modified")
    CHANGE_REJECTED = "change-rejected", pgettext_lazy("report", "Modification or cancellation rejected")
    TRIGGERED = "triggered", pgettext_lazy("report", "Triggered")
    ACTIVATED = "activated", pgettext_lazy("report", "Entered the book")
    DEACTIVATED = "deactivated", pgettext_lazy("report", "Waiting for its phase")
    CANCEL_PENDING = "cancel-pending", pgettext_lazy("report", "Cancellation pending")
    DELETED = "deleted", pgettext_lazy("report", "Deleted")
    EXPIRED = "expired", pgettext_lazy("report", "Expired")
    TRADED = "traded", pgettext_lazy("report", "Traded")
    TRADE_CANCELLED = "trade-cancelled", pgettext_lazy("report", "Trade cancelled")
    TRADE_AMENDED = "trade-amended", pgettext_lazy("report", "Trade amended")


class ReportCounter(models.Model):
    member = models.ForeignKey(Firm, models.PROTECT, related_name="+", db_index=False)
    market = models.CharField(max_length=10, choices=Market)
    last = models.BigIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["member", "market"], name="reports_counted_once")]


class Report(AppendOnly):
    """It copies what can change, and points to the rest. It has one index, as the engine waits for each."""

    member = models.ForeignKey(Firm, models.PROTECT, related_name="+", db_index=False)
    market = models.CharField(max_length=10, choices=Market)
    sequence = models.BigIntegerField()
    trader = models.ForeignKey(User, models.PROTECT, related_name="+", db_index=False)
    kind = models.CharField(max_length=20, choices=ReportKind)
    micros = models.BigIntegerField()  # the time, as the engine tells it
    order = models.ForeignKey(Order, models.PROTECT, null=True, related_name="+", db_index=False)
    fill = models.ForeignKey(Fill, models.PROTECT, null=True, related_name="+", db_index=False)
    facts = models.JSONField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["member", "market", "sequence"], name="reports_in_sequence")
        ]
