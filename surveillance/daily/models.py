from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.markets.market import Market


class ReviewState(models.TextChoices):
    WAITING = "waiting", _("Being computed")
    FAILED = "failed", _("Partly failed")
    DONE = "done", _("Computed")


class DayReview(models.Model):
    """The look at one market's day after trading (XT 5.2.2)."""

    market = models.CharField(max_length=10, choices=Market)
    day = models.DateField()
    reviewed_at = models.DateTimeField(null=True)
    runs = models.PositiveIntegerField(default=0)
    failures = models.JSONField(default=dict)  # of the last run: the error, by study
    wanted = models.BooleanField(default=True)
    # These two are in true time, which the sandbox's clock does not move.
    running_until = models.DateTimeField(null=True)
    retry_at = models.DateTimeField(null=True)  # set while there are failures

    class Meta:
        constraints = [models.UniqueConstraint(fields=["market", "day"], name="day_reviewed_once")]

    @property
    def state(self) -> ReviewState:
        if self.wanted or self.running_until:
            return ReviewState.WAITING
        return ReviewState.FAILED if self.failures else ReviewState.DONE
