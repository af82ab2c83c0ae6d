import hashlib
import json
from datetime import UTC

from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.db.append_only import AppendOnly


class AuditEntry(AppendOnly):
    """One change of state. Its hash covers its content and the hash before it."""

    sequence = models.BigIntegerField(_("number"), primary_key=True)
    at = models.DateTimeField(_("time"))
    actor = models.CharField(_("who"), max_length=254, blank=True)  # an e-mail address; empty for the system
    action = models.CharField(_("action"), max_length=100)
    subject = models.CharField(_("subject"), max_length=150, db_index=True)
    details = models.TextField(_("details"))  # JSON, kept as text so that the hashed bytes never change
    hash = models.CharField(max_length=64)

    def compute_hash(self, previous: str) -> str:
        at = self.at.astimezone(UTC).isoformat(timespec="microseconds")
        content = [previous, self.sequence, at, self.actor, self.action, self.subject, self.details]
        return hashlib.sha256(json.dumps(content).encode()).hexdigest()
