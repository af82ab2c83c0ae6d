from datetime import date

from django.db import models
from django.db.models import Exists, F, OuterRef, Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import User
from exchange.db.append_only import AppendOnly
from exchange.db.fields import FixedPointField
from exchange.files.models import StoredFile
from exchange.markets.market import Market
from listings.securities.models import Security
from trading.closing.findings import Finding
from trading.orders.models import Order


class DayState(models.TextChoices):
    OPEN = "open", _("Not closed yet")
    CHANGED = "changed", _("To be closed again")
    INCOMPLETE = "incomplete", _("Amounts missing")
    CLOSED = "closed", _("Closed and filed")


class DayEndSet(models.QuerySet["DayEnd"]):
    def closed(self) -> "DayEndSet":
        return self.exclude(closed_at=None)

    def changed(self) -> "DayEndSet":
        return self.closed().filter(changes__gt=F("changes_covered"))

    def with_alarm(self) -> "DayEndSet":
        sounding = Alarm.objects.sounding().filter(market=OuterRef("market"), day=OuterRef("day"))
        return self.annotate(alarmed=Exists(sounding))


class DayEnd(models.Model):
    """A market's trading day. The row is there before any run reads the trades, so no change goes unnoted."""

    market = models.CharField(_("Market"), max_length=10, choices=Market)
    day = models.DateField(_("Day"))
    last_sequence = models.BigIntegerField(null=True)  # of the journal entry in which the engine closed it
    closed_at = models.DateTimeField(null=True)
    checked_at = models.DateTimeField(null=True)
    runs = models.PositiveIntegerField(default=0)
    changes = models.PositiveIntegerField(default=0)
    changes_covered = models.PositiveIntegerField(default=0)  # by the last run
    changed_at = models.DateTimeField(null=True)
    file = models.ForeignKey("SettlementFile", models.PROTECT, null=True, related_name="+")  # the latest

    objects = DayEndSet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["market", "day"], name="day_ended_once")]

    def get_absolute_url(self) -> str:
        return reverse("day-end", args=[self.pk])

    @property
    def state(self) -> DayState:
        if self.file is None:
            return DayState.OPEN
        if self.changes > self.changes_covered:
            return DayState.CHANGED
        return DayState.INCOMPLETE if self.file.pending else DayState.CLOSED

    @property
    def previous(self) -> "DayEnd | None":
        return DayEnd.objects.filter(market=self.market, day__lt=self.day).order_by("-day").first()

    @property
    def alarms(self) -> "AlarmSet":
        return Alarm.objects.filter(market=self.market, day=self.day)


class OfficialPrice(models.Model):
    """A security that did not trade has none (XB I 9)."""

    end = models.ForeignKey(DayEnd, models.PROTECT, related_name="prices")
    security = models.ForeignKey(Security, models.PROTECT, related_name="+")
    open = FixedPointField()
    close = FixedPointField()
    high = FixedPointField()
    low = FixedPointField()
    average = FixedPointField()
    volume = models.BigIntegerField()
    turnover = FixedPointField()  # in the security's currency, without accrued interest
    trades = models.PositiveIntegerField()

    class Meta:
        ordering = ["security__ticker"]
        constraints = [models.UniqueConstraint(fields=["end", "security"], name="priced_once_a_day")]


class CarriedOrder(models.Model):
    """An order that outlived the day, as it stood then. One that did not will never change again."""

    end = models.ForeignKey(DayEnd, models.PROTECT, related_name="carried")
    order = models.ForeignKey(Order, models.PROTECT, related_name="carried")
    type = models.CharField(max_length=20)
    price = FixedPointField(null=True)
    quantity = models.BigIntegerField()
    filled = models.BigIntegerField()
    validity = models.CharField(max_length=3)
    expires = models.DateField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["end", "order"], name="carried_once_a_day")]

    def outlives(self, day: date, longest_validity: int, entered: date) -> bool:
        """Whether it may stay after the day's close (XB III 9.2, XT 9.3.2)."""
        if self.expires:
            return self.expires > day
        return self.validity != "day" and not 0 < longest_validity <= (day - entered).days + 1


class SettlementFile(AppendOnly):
    """Each replaces the one before it in full (XB III 18.3)."""

    end = models.ForeignKey(DayEnd, models.PROTECT, related_name="files")
    number = models.PositiveIntegerField()
    stored = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    digest = models.CharField(max_length=64)  # of what it says about the trades, whatever its number
    trades = models.PositiveIntegerField()
    pending = models.PositiveIntegerField()  # of those trades, the ones without amounts
    totals = models.JSONField()  # its control totals, with the amounts as text
    written_at = models.DateTimeField()

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["end", "number"], name="file_numbered_once")]


class Cause(models.TextChoices):
    DIFFERENCE = "difference", _("The records differ")
    PENDING = "pending", _("Amounts cannot be calculated")
    OVERDUE = "overdue", _("The end of day is overdue")


class AlarmSet(models.QuerySet["Alarm"]):
    def sounding(self) -> "AlarmSet":
        """A difference must be explained even if it has gone again."""
        return self.filter(Q(cleared_at=None) | Q(cause=Cause.DIFFERENCE), acknowledged_at=None)


class Alarm(models.Model):
    """It names its day by date, because an overdue day may never have started."""

    market = models.CharField(_("Market"), max_length=10, choices=Market)
    day = models.DateField(_("Day"))
    cause = models.CharField(max_length=20, choices=Cause)
    first_findings = models.JSONField()
    count = models.PositiveIntegerField()  # of all findings
    digest = models.CharField(max_length=64)  # of all findings
    raised_at = models.DateTimeField()
    cleared_at = models.DateTimeField(null=True)
    acknowledged_at = models.DateTimeField(null=True)
    acknowledged_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    reason = models.TextField(blank=True)

    objects = AlarmSet.as_manager()

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["market", "day"])]
        constraints = [
            models.UniqueConstraint(
                fields=["market", "day", "cause"], condition=Q(cleared_at=None), name="alarm_raised_once"
            )
        ]

    def get_absolute_url(self) -> str:
        return reverse("closing-alarm", args=[self.pk])

    @property
    def findings(self) -> list[str]:
        return [str(Finding(*each)) for each in self.first_findings]

    @property
    def more(self) -> int:
        return self.count - len(self.first_findings)
