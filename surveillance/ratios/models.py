from decimal import ROUND_UP, Decimal

from django.db import models

from exchange import clock
from exchange.accounts.models import Firm
from exchange.db.append_only import AppendOnly
from exchange.files.models import StoredFile
from exchange.markets.market import Market
from listings.securities.models import Security


def _ratio(above: int, below: int) -> Decimal:
    """Rounded away from zero, so that a ratio just over its limit never shows as equal to it."""
    return (Decimal(above) / max(below, 1) - 1).quantize(Decimal("0.01"), ROUND_UP) + 0


class DailyRatio(models.Model):
    """A member's day in one security, with the rule values that applied (XB III par. 7)."""

    market = models.CharField(max_length=10, choices=Market)
    day = models.DateField()
    member = models.ForeignKey(Firm, models.PROTECT, related_name="+", db_index=False)
    security = models.ForeignKey(Security, models.PROTECT, related_name="+", db_index=False)
    messages = models.BigIntegerField()
    pieces = models.BigIntegerField()
    fills = models.BigIntegerField()
    filled = models.BigIntegerField()
    is_market_maker = models.BooleanField()
    count_floor = models.BigIntegerField()
    volume_floor = models.BigIntegerField()
    count_limit = models.BigIntegerField()
    volume_limit = models.BigIntegerField()
    breached = models.BooleanField()

    class Meta:
        ordering = ["-day", "member_id", "security_id"]
        indexes = [models.Index(fields=["day", "market"])]
        constraints = [models.UniqueConstraint(fields=["member", "day", "security"], name="one_ratio_a_day")]

    @property
    def count_ratio(self) -> Decimal:
        return _ratio(self.messages, self.fills + self.count_floor)

    @property
    def volume_ratio(self) -> Decimal:
        return _ratio(self.pieces, self.filled + self.volume_floor)

    @property
    def is_over_a_limit(self) -> bool:
        return self.count_ratio > self.count_limit or self.volume_ratio > self.volume_limit


class RatioWarning(AppendOnly):
    """The member was told that it went over a limit on this day (XB III 5.4.5)."""

    market = models.CharField(max_length=10, choices=Market)
    day = models.DateField()
    member = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    sent_at = models.DateTimeField(default=clock.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["member", "market", "day"], name="warned_of_ratio_once")
        ]


class RatioReport(AppendOnly):
    """A member's month, as it was sent (XB III 5.4.1). A month with no orders has no files."""

    member = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    month = models.DateField()  # its first day
    breach_days = models.PositiveSmallIntegerField()
    pdf = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    xlsx = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    sent_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["-month", "member_id"]
        constraints = [models.UniqueConstraint(fields=["month", "member"], name="one_ratio_report_a_month")]
