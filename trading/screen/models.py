from django.db import models

from exchange.accounts.models import User
from listings.securities.models import Security


class WatchedSecurity(models.Model):
    user = models.ForeignKey(User, models.PROTECT, related_name="+", db_index=False)
    security = models.ForeignKey(Security, models.PROTECT, related_name="+", db_index=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "security"], name="security_watched_once")]
