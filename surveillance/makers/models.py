from collections.abc import Iterable
from datetime import date, time
from decimal import Decimal
from functools import cached_property

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import Firm, User
from exchange.calendar.periods import ONE_DAY
from exchange.cases.models import Case
from exchange.db.append_only import AppendOnly
from exchange.files.models import StoredFile
from exchange.web.formats import format_moment
from listings.securities.models import Security
from surveillance.makers.pairs import Status
from surveillance.makers.spans import Span, spans_of, totals
from trading.days import to_micros
from trading.engine.terms import WHOLE


class Agreement(models.Model):
    """MM 2.2. Once it is signed, its securities are the member's `MarketMaker` rows on XBond."""

    class State(models.TextChoices):
        REQUESTED = "requested", _("Awaiting signature")
        IN_FORCE = "in-force", _("In force")
        ENDED = "ended", _("Ended")

    member = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    state = models.CharField(max_length=10, choices=State, default=State.REQUESTED)
    requested = models.ManyToManyField(Security, related_name="+")
    reference = models.CharField(max_length=100, blank=True)
    signed_at = models.DateTimeField(null=True)
    ended_at = models.DateTimeField(null=True)
    reason = models.TextField(blank=True)  # if the operator ended it

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["member"], condition=Q(ended_at=None), name="one_making_agreement"
            )
        ]


class Circumstance(models.TextChoices):
    VOLATILITY = "volatility", _("Extreme volatility")
    WAR = "war", _("War, industrial action, civil unrest or cyber sabotage")
    DISORDER = "disorder", _("Disorderly trading conditions")
    TRANSPARENCY = "transparency", _("Suspension of transparency")
    TECHNICAL = "technical", _("The market maker's technical trouble")
    CAPITAL = "capital", _("Trouble with capital, margin or clearing")
    SHORT_SELLING = "short-selling", _("A ban on short selling prevents hedging")


DECLARED = (Circumstance.WAR, Circumstance.DISORDER, Circumstance.TRANSPARENCY)
OWN_TROUBLE = (Circumstance.TECHNICAL, Circumstance.CAPITAL, Circumstance.SHORT_SELLING)


class Excuses(models.QuerySet["Excuse"]):
    def counting_on(self, day: date) -> "Excuses":
        """A market maker's own trouble counts only once its end has been reported (MM 2.4.3)."""
        started = self.filter(withdrawn_at=None, start__lt=clock.at(day + ONE_DAY, time.min))
        return started.filter(Q(end__gt=clock.at(day, time.min)) | Q(end=None, member=None))


class Excuse(models.Model):
    """Exceptional circumstances, whose time is left out (MM 2.4.1)."""

    kind = models.CharField(max_length=20, choices=Circumstance)
    member = models.ForeignKey(Firm, models.PROTECT, null=True, related_name="+")  # none: all
    security = models.ForeignKey(Security, models.PROTECT, null=True, related_name="+")  # none: all
    start = models.DateTimeField()
    end = models.DateTimeField(null=True)
    published_at = models.URLField(max_length=500, blank=True)  # on the member's own site
    note = models.TextField(blank=True)
    withdrawn_at = models.DateTimeField(null=True)

    objects = Excuses.as_manager()

    class Meta:
        ordering = ["-start", "-pk"]

    def __str__(self) -> str:
        parts = (self.get_kind_display(), self.member, self.security and self.security.ticker)
        return ", ".join(str(part) for part in (*parts, format_moment(self.start)) if part)


class Declaration(Case):
    """The resolution on one turn of declared circumstances (MM 2.4.2)."""

    excuse = models.ForeignKey(Excuse, models.PROTECT, related_name="declarations")
    turn = models.CharField(max_length=10)  # the start, the end or the withdrawal


class Presence(models.Model):
    """A member's day in one security. Times are in microseconds. Read the figures through `current`."""

    day = models.DateField(db_index=True)
    member = models.ForeignKey(Firm, models.PROTECT, related_name="+", db_index=False)
    security = models.ForeignKey(Security, models.PROTECT, related_name="+", db_index=False)
    has_agreement = models.BooleanField()
    required = models.PositiveSmallIntegerField()  # in basis points
    eligible = models.BigIntegerField()  # continuous trading that is not excused
    counted = models.BigIntegerField()
    met = models.BooleanField(null=True)  # none: no time was eligible
    is_final = models.BooleanField()
    # What the meter noted, so that a later excuse needs no journal.
    statuses = models.JSONField()
    continuous = models.JSONField()
    until = models.BigIntegerField()  # while the day runs: when continuous trading is to end

    class Meta:
        ordering = ["-day", "member_id", "security_id"]
        constraints = [
            models.UniqueConstraint(fields=["member", "day", "security"], name="one_presence_a_day")
        ]

    def get_absolute_url(self) -> str:
        return reverse("presence", args=[self.pk])

    def spans(self, excuses: Iterable[Excuse] | None = None) -> list[Span]:
        """Whoever handles many rows of one day passes its excuses."""
        until = self.until if self.is_final else min(self.until, to_micros(clock.now()))
        excused = [
            (to_micros(each.start), to_micros(each.end) if each.end else max(until, to_micros(each.start)))
            for each in (Excuse.objects.counting_on(self.day) if excuses is None else excuses)
            if each.member_id in (None, self.member_id) and each.security_id in (None, self.security_id)
        ]
        return spans_of(self.statuses, self.continuous, excused, until)

    def figured(self, spans: Iterable[Span]) -> "Presence":
        lengths = totals(spans)
        self.counted = lengths[Status.COUNTED]
        self.eligible = sum(lengths.values()) - lengths[Status.NOT_CONTINUOUS] - lengths[Status.EXCUSED]
        self.met = WHOLE * self.counted >= self.required * self.eligible if self.eligible else None
        return self

    @cached_property
    def current(self) -> "Presence":
        """A running day is stored only when its timeline changes, but its figures grow with the clock."""
        return self if self.is_final else self.figured(self.spans())

    @property
    def percent(self) -> Decimal | None:
        """Rounded down, so that a missed day never shows as met."""
        return Decimal(10_000 * self.counted // self.eligible).scaleb(-2) if self.eligible else None

    @property
    def required_percent(self) -> Decimal:
        return Decimal(self.required).scaleb(-2)


class MakingMonth(AppendOnly):
    """Its reports and notices have all gone out."""

    month = models.DateField(unique=True)  # its first day


class MakingReport(AppendOnly):
    """A market maker's month, as it was sent (MM 3.1.1). If its figures change, another corrects it."""

    member = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    month = models.DateField()
    lines = models.JSONField()  # one for each security
    missed = models.BooleanField()
    pdf = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    sent_at = models.DateTimeField(default=clock.now)
    corrects = models.OneToOneField("self", models.PROTECT, null=True, related_name="correction")

    class Meta:
        ordering = ["-month", "member_id", "-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["month", "member"], condition=Q(corrects=None), name="one_making_report_a_month"
            )
        ]

    def get_absolute_url(self) -> str:
        return reverse("making-report", args=[self.pk])


class MakingNotice(models.Model):
    """Sign an agreement or stop (MM 2.2.2)."""

    class Outcome(models.TextChoices):
        OPEN = "open", _("Open")
        SIGNED = "signed", _("Agreement signed")
        STOPPED = "stopped", _("Stopped quoting")
        IGNORED = "ignored", _("Not complied with")

    member = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    security = models.ForeignKey(Security, models.PROTECT, related_name="+")
    month = models.DateField()
    sent_at = models.DateTimeField(default=clock.now)
    due = models.DateField()
    outcome = models.CharField(max_length=10, choices=Outcome, default=Outcome.OPEN)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(fields=["member", "security", "month"], name="one_making_notice_a_month")
        ]


class YearlyReview(AppendOnly):
    """MM 3.2.1, XB III 5.3.2, 5.4.1. A new value itself comes by resolution."""

    class Subject(models.TextChoices):
        MAKING = "market-making", _("Market-making parameters")
        VOLATILITY = "volatility", _("Volatility parameters")
        RATIOS = "ratios", _("Limits of the order-to-trade ratios")

    class Outcome(models.TextChoices):
        KEPT = "kept", _("The values stay")
        CHANGED = "changed", _("The values are to change")

    subject = models.CharField(max_length=20, choices=Subject)
    year = models.PositiveSmallIntegerField()
    outcome = models.CharField(max_length=10, choices=Outcome)
    findings = models.TextField()
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["-pk"]
        constraints = [models.UniqueConstraint(fields=["year", "subject"], name="reviewed_once_a_year")]
