from django.db import models

from exchange.cases.models import Case


class ConflictClaim(Case):
    """A claim that the interests of the operator's owners conflict with a market's sound running."""

    claimant = models.CharField(max_length=200)
    meeting_on = models.DateField()  # the board's next
    authority_finds_conflict = models.BooleanField(null=True)  # none while it has given no view
