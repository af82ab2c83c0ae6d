from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.db.append_only import AppendOnly
from exchange.files.models import StoredFile
from listings.securities.models import Security


class Category(models.TextChoices):
    INFORMATION_DOCUMENT = "information-document", _("Information document")


class Disclosure(AppendOnly):
    """Something that an issuer has published. The database refuses to change it (XB II 10.6)."""

    security = models.ForeignKey(Security, models.PROTECT, related_name="disclosures")
    category = models.CharField(max_length=30, choices=Category)
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    published_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["-pk"]

    def get_absolute_url(self) -> str:
        return reverse("disclosure-file", args=[self.pk])
