from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import Firm
from exchange.db.append_only import AppendOnly
from exchange.files.models import StoredFile
from listings.securities.models import Security


class Category(models.TextChoices):
    INFORMATION_DOCUMENT = "information-document", _("Information document")
    SUPPLEMENT = "supplement", _("Supplement")
    FINAL_TERMS = "final-terms", _("Final terms")


class Disclosure(AppendOnly):
    """Something that an issuer has published. The database refuses to change it (XB II 10.6)."""

    issuer = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    security = models.ForeignKey(Security, models.PROTECT, null=True, related_name="+")
    title = models.CharField(max_length=300)
    category = models.CharField(max_length=30, choices=Category)
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    published_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["-pk"]

    def get_absolute_url(self) -> str:
        return reverse("disclosure-file", args=[self.pk])


def released(*, about: Security | None = None) -> models.QuerySet[Disclosure]:
    """What the public may see, newest first."""
    everything = Disclosure.objects.select_related("issuer", "security", "file")
    return everything.filter(security=about) if about else everything
