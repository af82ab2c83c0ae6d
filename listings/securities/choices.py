from django.db import models
from django.utils.translation import gettext_lazy as _


class Kind(models.TextChoices):
    BOND = "bond", _("Bond")
    GOVERNMENT = "government", _("Government security")
    SHARE = "share", _("Share")


class Currency(models.TextChoices):
    HUF = "HUF", "HUF"
    EUR = "EUR", "EUR"
    USD = "USD", "USD"


class SecurityForm(models.TextChoices):
    DEMATERIALISED = "dematerialised", _("Dematerialised")
    PRINTED = "printed", _("Printed")


class Ownership(models.TextChoices):
    REGISTERED = "registered", _("Registered in the holder's name")
    BEARER = "bearer", _("Bearer")


class Seniority(models.TextChoices):
    SENIOR = "SNDB", _("Senior debt (SNDB)")
    MEZZANINE = "MZZD", _("Mezzanine (MZZD)")
    SUBORDINATED = "SBOD", _("Subordinated debt (SBOD)")
    JUNIOR = "JUND", _("Junior debt (JUND)")


class PriceMethod(models.TextChoices):
    """In the order of XB I 9."""

    OTHER_VENUES = "other-venues", _("Mean of the latest closing prices on other venues")
    LAST_TRANSACTION = "last-transaction", _("Price of the issuer's last transaction")
    ISSUE_PRICE = "issue-price", _("Last issue price")
