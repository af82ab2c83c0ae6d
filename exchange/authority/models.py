from django.db import models

from exchange import clock
from exchange.files.models import StoredFile


class AuthorityReport(models.Model):
    """Something that the operator has to tell the supervisory authority."""

    subject = models.TextField()
    text = models.TextField()
    clause = models.CharField(max_length=50)
    attachment = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    restricted = models.BooleanField(default=False)  # a suspicion or an inspection: not for all staff
    recorded_at = models.DateTimeField(default=clock.now)
    mailed_to = models.EmailField(blank=True)  # empty while the authority's address is unset

    class Meta:
        ordering = ["-pk"]
