from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import Firm
from exchange.cases.models import Case
from exchange.db.append_only import AppendOnly
from exchange.resolutions.models import Resolution
from listings.securities.models import Security
from listings.standing.grounds import DelistingGround, SuspensionGround


class Suspension(models.Model):
    """One cause. A security is suspended while any of its causes lasts."""

    security = models.ForeignKey(Security, models.PROTECT, related_name="suspensions")
    ground = models.CharField(max_length=30, choices=SuspensionGround)
    started_at = models.DateTimeField(default=clock.now)
    lifted_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.security.ticker} · {self.get_ground_display()} · {clock.day_of(self.started_at)}"


class Delisting(models.Model):
    """Why a security leaves the list. When is its last trading day."""

    security = models.OneToOneField(Security, models.PROTECT, related_name="delisting")
    ground = models.CharField(max_length=30, choices=DelistingGround)


class Event(models.TextChoices):
    SUSPENSION = "suspension", _("Suspension")
    LIFTING = "lifting", _("Lifting of a suspension")
    DELISTING = "delisting", _("Delisting")


class Notice(AppendOnly):
    """The public record of a suspension, a lifting or a delisting (XB II 12.6, 13.8)."""

    security = models.ForeignKey(Security, models.PROTECT, related_name="notices")
    event = models.CharField(max_length=20, choices=Event)
    ground = models.CharField(max_length=30)
    reasons = models.TextField(blank=True)
    last_trading_day = models.DateField(null=True)
    resolution = models.ForeignKey(Resolution, models.PROTECT, null=True, related_name="+")  # a public one
    published_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["-pk"]

    @property
    def ground_label(self) -> str:
        return str(
            (DelistingGround if self.event == Event.DELISTING else SuspensionGround)(self.ground).label
        )


class StandingCase(Case):
    """A suspension, a lifting or a delisting on its way to taking effect."""

    security = models.ForeignKey(Security, models.PROTECT, related_name="+")
    ground = models.CharField(max_length=30)
    reasons = models.TextField()
    suspension = models.ForeignKey(Suspension, models.PROTECT, null=True, related_name="+")  # to be lifted
    last_trading_day = models.DateField(null=True)
    winding_up_from = models.DateField(null=True)


class SmeStatus(models.Model):
    """Whether an issuer is a small or medium-sized enterprise, from a day on (XB VI 5.2)."""

    issuer = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    since = models.DateField()
    is_sme = models.BooleanField()

    class Meta:
        ordering = ["since"]
        constraints = [models.UniqueConstraint(fields=["issuer", "since"], name="one_sme_status_a_day")]
