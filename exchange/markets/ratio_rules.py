"""The rule values about order-to-trade ratios. XBond's table is unreadable, so it starts with Xtend's."""

from dataclasses import dataclass, field
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange.calendar.periods import Period, Unit
from exchange.markets.values import about

TABLE = "XT par. 9"


@dataclass(frozen=True, kw_only=True)
class RatioRules:
    count_ratio_limit: Decimal = field(
        default=Decimal(20_000), metadata=about(_("Highest count ratio"), TABLE)
    )
    volume_ratio_limit: Decimal = field(
        default=Decimal(100_000), metadata=about(_("Highest volume ratio"), TABLE)
    )
    makers_count_ratio_limit: Decimal = field(
        default=Decimal(100_000), metadata=about(_("Highest count ratio of a market maker"), TABLE)
    )
    makers_volume_ratio_limit: Decimal = field(
        default=Decimal(1_000_000), metadata=about(_("Highest volume ratio of a market maker"), TABLE)
    )
    count_ratio_floor: Decimal = field(
        default=Decimal(1), metadata=about(_("Added to the fills in the count ratio"), TABLE)
    )
    volume_ratio_floor: Decimal = field(
        default=Decimal(1000), metadata=about(_("Added to the filled pieces in the volume ratio"), TABLE)
    )
    entry_weight: int = field(
        default=1, metadata=about(_("Weight of entering or deleting an order, or a side of a quote"), TABLE)
    )
    modification_weight: int = field(
        default=2, metadata=about(_("Weight of modifying an order, or replacing a side of a quote"), TABLE)
    )
    activation_weight: int = field(
        default=1, metadata=about(_("Weight of a trigger, or of an IOC order's deleted rest"), TABLE)
    )
    ratio_warning_period: Period = field(
        default=Period(3, Unit.TRADING_DAYS),
        metadata=about(_("Time to warn of a breached ratio"), "XB III 5.4.5"),
    )
    ratio_warnings: int = field(
        default=3, metadata=about(_("Days over a ratio in a year that earn only a warning"), TABLE)
    )
    ratio_fine: Decimal = field(
        default=Decimal(100_000), metadata=about(_("Fine for each later such day, in HUF"), TABLE)
    )
