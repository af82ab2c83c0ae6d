from datetime import datetime
from decimal import Decimal
from functools import cached_property
from typing import TypedDict

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from exchange import clock
from exchange.accounts.models import Firm, User
from exchange.authority.models import AuthorityReport
from exchange.cases.models import Case
from exchange.db.append_only import AppendOnly
from exchange.files.models import StoredFile
from exchange.markets.market import Market
from listings.securities.models import Security
from surveillance.alerts.kinds import KINDS
from trading.days import from_micros


class AlertState(models.TextChoices):
    OPEN = "open", pgettext_lazy("alert", "Open")
    DISMISSED = "dismissed", pgettext_lazy("alert", "Dismissed")
    ESCALATED = "escalated", pgettext_lazy("alert", "Case opened")


class Pattern(TypedDict):
    """Where in the journal a detector found it. Times and ids are the engine's."""

    start: int
    end: int
    first_sequence: int
    last_sequence: int
    orders: list[str]


class Alert(models.Model):
    """Something for surveillance to look at (XT 5.2.2). Its parties never learn of it."""

    kind = models.CharField(max_length=50)
    key = models.TextField()
    market = models.CharField(max_length=10, choices=Market, blank=True)  # none: it concerns them all
    day = models.DateField()
    parties = models.ManyToManyField(Firm, related_name="+")
    security = models.ForeignKey(Security, models.PROTECT, null=True, related_name="+")
    figures = models.JSONField()
    pattern = models.JSONField(null=True)
    link = models.TextField(blank=True)  # the page of the record that it is about
    raised_at = models.DateTimeField(default=clock.now)
    still_found = models.BooleanField(default=True)  # when its day was last computed
    state = models.CharField(max_length=10, choices=AlertState, default=AlertState.OPEN, db_index=True)
    assignee = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    cases = models.ManyToManyField(Case, related_name="alerts")

    class Meta:
        indexes = [models.Index(fields=["market", "day"])]
        constraints = [models.UniqueConstraint(fields=["kind", "key"], name="alert_raised_once")]

    def __str__(self) -> str:
        return _("Alert %(number)d: %(kind)s") % {"number": self.pk, "kind": self.label}

    def get_absolute_url(self) -> str:
        return reverse("alert", args=[self.pk])

    @property
    def party_names(self) -> str:
        return ", ".join(party.name for party in self.parties.all())

    @property
    def span(self) -> tuple[datetime, datetime] | None:
        return (
            (from_micros(self.pattern["start"]), from_micros(self.pattern["end"])) if self.pattern else None
        )

    @cached_property
    def order_keys(self) -> frozenset[str]:
        return frozenset(self.pattern["orders"] if self.pattern else ())

    @property
    def label(self) -> str:
        return str(KINDS[self.kind].label)

    @property
    def description(self) -> str:
        return str(KINDS[self.kind].describe(self.figures))

    @property
    def thresholds(self) -> list[tuple[str, Decimal]]:
        """As they stood on its day."""
        labels = KINDS[self.kind].thresholds
        return [(str(labels[name]), Decimal(self.figures[name])) for name in labels if name in self.figures]


class AlertStep(models.TextChoices):
    CHANGED = "changed", _("Found again with other figures")
    LAPSED = "lapsed", _("No longer found")
    FOUND_AGAIN = "found-again", _("Found again")
    ASSIGNED = "assigned", pgettext_lazy("alert", "Assigned")
    RELEASED = "released", pgettext_lazy("alert", "Released")
    COMMENTED = "commented", pgettext_lazy("alert", "Comment")
    DISMISSED = "dismissed", pgettext_lazy("alert", "Dismissed")
    REOPENED = "reopened", pgettext_lazy("alert", "Reopened")
    ESCALATED = "escalated", pgettext_lazy("alert", "Case opened")
    EXPORTED = "exported", _("Evidence exported")
    SENT = "sent", _("Evidence sent to the supervisory authority")


class AlertEvent(AppendOnly):
    alert = models.ForeignKey(Alert, models.PROTECT, related_name="events")
    step = models.CharField(max_length=20, choices=AlertStep)
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")  # none: the system
    at = models.DateTimeField(default=clock.now)
    note = models.TextField(blank=True)

    class Meta:
        ordering = ["-pk"]


class Evidence(models.Model):
    """An alert as it stood when it was exported. Its files never change."""

    alert = models.ForeignKey(Alert, models.PROTECT, related_name="exports")
    made_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    made_at = models.DateTimeField()
    archive = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    report = models.OneToOneField(AuthorityReport, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["-pk"]
