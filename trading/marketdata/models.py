from django.db import models
from django.utils.translation import pgettext_lazy

from exchange.db.append_only import AppendOnly
from exchange.markets.market import Market
from trading.orders.models import PhaseChange, Trade


class TickKind(models.TextChoices):
    TRADE = "trade", pgettext_lazy("market data", "Trade")
    CANCELLATION = "cancellation", pgettext_lazy("market data", "Trade cancelled")
    PHASE = "phase", pgettext_lazy("market data", "Change of phase")


class Tick(AppendOnly):
    """Puts a market's trades, cancellations and phases into one order, numbered without a gap."""

    market = models.CharField(max_length=10, choices=Market)
    sequence = models.BigIntegerField()
    kind = models.CharField(max_length=12, choices=TickKind)
    trade = models.ForeignKey(Trade, models.PROTECT, null=True, related_name="+", db_index=False)
    change = models.ForeignKey(PhaseChange, models.PROTECT, null=True, related_name="+", db_index=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["market", "sequence"], name="ticks_in_sequence")]
