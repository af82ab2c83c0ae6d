from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import Firm, User


class Interest(models.Model):
    """What a member of staff, or someone close to them, holds in a firm (XB V 2.2)."""

    user = models.ForeignKey(User, models.PROTECT, related_name="interests")
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    related_person = models.CharField(_("related person"), max_length=200, blank=True)  # empty: their own
    holding = models.CharField(_("holding"), max_length=300)
    declared_at = models.DateTimeField(default=clock.now)
    ended_at = models.DateTimeField(null=True)
    why_ended = models.CharField(max_length=300, blank=True)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["user", "firm", "related_person", "holding"],
                condition=models.Q(ended_at=None),
                name="interest_declared_once",
            )
        ]
