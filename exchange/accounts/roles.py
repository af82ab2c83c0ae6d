from django.db import models
from django.utils.translation import gettext_lazy as _


class Role(models.TextChoices):
    ADMINISTRATOR = "administrator", _("Venue administrator")
    LISTING_OFFICER = "listing-officer", _("Listing officer")
    MARKET_SUPERVISOR = "market-supervisor", _("Market supervisor")
    SURVEILLANCE_OFFICER = "surveillance-officer", _("Surveillance officer")
    SIGNATORY = "signatory", _("Signatory")

    FIRM_ADMINISTRATOR = "firm-administrator", _("Firm administrator")
    ISSUER = "issuer", _("Issuer's officer")
    TRADER = "trader", _("Trader")
    DROP_COPY = "drop-copy", _("Drop copy")
    DATA_VENDOR = "data-vendor", _("Data vendor's reader")
    AUTHORITY = "authority", _("Supervisory authority's reader")


STAFF_ROLES = (
    Role.ADMINISTRATOR,
    Role.LISTING_OFFICER,
    Role.MARKET_SUPERVISOR,
    Role.SURVEILLANCE_OFFICER,
    Role.SIGNATORY,
)
