"""Why a security may be suspended or delisted, on which market, and whether that takes a resolution."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.errors import Refused
from exchange.markets.market import Market


class SuspensionGround(models.TextChoices):
    ORDER = "supervisor-order", _("The supervisory authority's order, or the law")
    BREACH = "breach", _("The security does not meet the rules")
    INVESTORS = "investor-protection", _("Protection of investors")
    JUSTIFIED = "justified", _("The operator finds it justified")
    HOME_MARKET = "home-market", _("A regulated market has suspended it")


class DelistingGround(models.TextChoices):
    MATURITY = "maturity", _("Maturity")
    BUY_BACK = "buy-back", _("Buy-back or redemption of the whole series")
    CONVERSION = "conversion", _("Conversion of the series")
    END_OF_ISSUER = "end-of-issuer", _("End of the issuer")
    SANCTION = "sanction", _("Sanction, or failure to meet the rules")
    NO_SETTLEMENT = "no-settlement", _("Settlement is not assured")
    END_OF_DISTINCTION = "end-of-distinction", _("End of a temporary distinction")
    CONDITIONS_UNMET = "conditions-unmet", _("The conditions for trading were not met")
    ORDER = "supervisor-order", _("The supervisory authority's order")
    NO_REGULATED_MARKET = "no-regulated-market", _("It no longer trades on any regulated market")
    UNLAWFUL = "unlawful", _("The registration breaks the law")
    DISCRETION = "discretion", _("The operator's discretion")


WITHOUT_RESOLUTION = (DelistingGround.MATURITY, DelistingGround.END_OF_DISTINCTION, DelistingGround.ORDER)
ON_REQUEST = (DelistingGround.BUY_BACK, DelistingGround.CONVERSION, DelistingGround.END_OF_ISSUER)
ONLY_ON_BETA = (DelistingGround.NO_REGULATED_MARKET, DelistingGround.UNLAWFUL, DelistingGround.DISCRETION)
NOT_ON_BETA = (
    DelistingGround.NO_SETTLEMENT,
    DelistingGround.END_OF_DISTINCTION,
    DelistingGround.CONDITIONS_UNMET,
)


def suspension_clause(market: str) -> str:
    return "BT 5.4" if market == Market.BETA else "XB II 12.1"


def delisting_clause(market: str) -> str:
    return "BT 6.2" if market == Market.BETA else "XB II 13.4"


def check_suspension_ground(market: str, ground: str) -> None:
    if ground == SuspensionGround.HOME_MARKET and market != Market.BETA:
        raise Refused(_("This ground applies only on BÉTa."), clause="BT 5.4", field="ground")


def check_delisting_ground(market: str, ground: str, *, by_resolution: bool) -> None:
    if ground in (NOT_ON_BETA if market == Market.BETA else ONLY_ON_BETA):
        message = _("This is no ground for delisting on this market.")
        raise Refused(message, clause=delisting_clause(market), field="ground")
    if not by_resolution and market == Market.BETA:
        raise Refused(_("On BÉTa, delisting always takes a resolution."), clause="BT 6.1", field="ground")
    if not by_resolution and ground not in WITHOUT_RESOLUTION:
        raise Refused(_("Delisting on this ground takes a resolution."), clause="XB II 13.9", field="ground")
