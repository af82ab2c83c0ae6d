from django.db import models

from exchange.accounts.models import Firm


class IssuerDetails(models.Model):
    """What the operator holds on an issuer, and so never asks for again (XB II 5.4)."""

    firm = models.OneToOneField(Firm, models.PROTECT, related_name="+")
    values = models.JSONField(default=dict)  # text by the names of `fields.DETAILS`; empty: not applicable


def details_of(firm: Firm) -> dict[str, str]:
    held = IssuerDetails.objects.filter(firm=firm).first()
    return dict(held.values) if held else {}
