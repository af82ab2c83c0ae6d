from enum import StrEnum

from django.db import models

from exchange.cases.models import Case
from exchange.db.fields import FixedPointField
from exchange.markets.parameters import bond_rules_on
from exchange.markets.rules import BondMarketRules


class State(StrEnum):
    NOTIFIED = "notified"
    CONSIDERING = "considering"
    WARNING_DRAFTED = "warning-drafted"
    FINE_DRAFTED = "fine-drafted"
    UNANSWERED_WARNING_DRAFTED = "unanswered-warning-drafted"
    UNANSWERED_FINE_DRAFTED = "unanswered-fine-drafted"
    WARNED = "warned"
    FINED = "fined"
    PAID = "paid"
    DROPPED = "dropped"


class Step(StrEnum):
    NOTIFY = "notify"
    COMMENT = "comment"
    DRAFT_WARNING = "draft-warning"
    DRAFT_FINE = "draft-fine"
    DROP = "drop"
    RECORD_PAYMENT = "record-payment"


UNANSWERED = (State.NOTIFIED, State.UNANSWERED_WARNING_DRAFTED, State.UNANSWERED_FINE_DRAFTED)
SANCTIONED = (State.WARNED, State.FINED, State.PAID)


class Sanction(Case):
    """Proceedings against an XBond issuer for one breach (XB II 14)."""

    facts = models.TextField()
    rules_breached = models.CharField(max_length=200)
    fine = FixedPointField(null=True)  # in HUF, as last drafted

    @property
    def rules(self) -> BondMarketRules:
        return bond_rules_on(self.opened_on)
