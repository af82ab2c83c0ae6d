from datetime import date, datetime

from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import User
from exchange.cases.models import Case
from exchange.db.append_only import AppendOnly
from exchange.markets.parameters import rules_on
from exchange.markets.rules import TradingRules
from trading.orders.models import Fill, Trade

PHONED, REQUESTED = "phoned", "requested"
CANCELLATION_DRAFTED, REFUSAL_DRAFTED = "cancellation-drafted", "refusal-drafted"
CANCELLED, REFUSED, WITHDRAWN, LAPSED = "cancelled", "refused", "withdrawn", "lapsed"
UNDECIDED = (PHONED, REQUESTED, CANCELLATION_DRAFTED, REFUSAL_DRAFTED)


class Ground(models.TextChoices):
    MATCHING = "matching-fault", _("A serious fault in matching")
    VOLATILITY = "volatility-control", _("A failure of the volatility control")


class CancellationRequest(Case):
    """Its party is the member that asks. The other side of the trade cannot read it (XB III 5.6.5)."""

    trade = models.ForeignKey(Trade, models.PROTECT, related_name="cancellation_requests")
    ground = models.CharField(max_length=20, choices=Ground)
    asked_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    asked_at = models.DateTimeField()

    @property
    def day(self) -> date:
        return clock.day_of(self.trade.time)

    @property
    def rules(self) -> TradingRules:
        return rules_on(self.market, self.day)

    @property
    def form_due(self) -> datetime:
        return clock.at(self.day, self.rules.cancellation_form)

    @property
    def decision_due(self) -> datetime:
        return clock.at(self.day, self.rules.cancellation_decision)

    @property
    def lapses_at(self) -> datetime:
        return min(self.form_due, self.decision_due) if self.state == PHONED else self.decision_due

    @property
    def outcome(self) -> str:
        """All that the other side learns of its state."""
        return "pending" if self.state in UNDECIDED else "cancelled" if self.state == CANCELLED else "stands"


class FillAmendment(AppendOnly):
    """One detail of a member's side of a trade, before and after (XT 14.1)."""

    fill = models.ForeignKey(Fill, models.PROTECT, related_name="amendments")
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField()
    detail = models.CharField(max_length=20)
    old = models.TextField(blank=True)
    new = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]
