import uuid

from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.cases.models import Case
from exchange.files.models import StoredFile


class Mail(models.Model):
    to = models.EmailField(_("to"))
    subject = models.TextField(_("subject"))
    body = models.TextField()
    attachment = models.ForeignKey(StoredFile, models.PROTECT, null=True, related_name="+")
    secret = models.BooleanField(default=False)  # holds a link that lets its reader in
    message_id = models.UUIDField(default=uuid.uuid4)
    written_at = models.DateTimeField(_("time"), default=clock.now)
    sent_at = models.DateTimeField(null=True)


class Correspondence(Case):
    """Letters between the listing desk and an issuer that belong to no other case."""
