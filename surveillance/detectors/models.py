from django.db import models

from exchange.accounts.models import User
from exchange.db.append_only import AppendOnly
from exchange.markets.market import Market


class ThresholdChange(AppendOnly):
    """All of one detector's thresholds on a market from a day on. Of two for one day, the later counts.

    They are confidential, because whoever knows them can stay just below.
    """

    market = models.CharField(max_length=10, choices=Market)
    detector = models.CharField(max_length=30)
    valid_from = models.DateField()
    thresholds = models.JSONField()
    reason = models.TextField()
    made_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    made_at = models.DateTimeField()

    class Meta:
        ordering = ["-valid_from", "-pk"]
