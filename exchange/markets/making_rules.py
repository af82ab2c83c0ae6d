"""The rule values about market making, which only XBond has."""

from dataclasses import dataclass, field
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange.calendar.periods import Period, Unit
from exchange.markets.values import Percent, about

ANNEX = "MM Annex 1"


@dataclass(frozen=True, kw_only=True)
class MakingRules:
    making_spread: int = field(
        default=500, metadata=about(_("A market maker's widest spread, in basis points"), ANNEX)
    )
    making_size_huf: Decimal = field(
        default=Decimal(10_000_000), metadata=about(_("A market maker's least face value, in HUF"), ANNEX)
    )
    making_size_foreign: Decimal = field(
        default=Decimal(50_000), metadata=about(_("A market maker's least face value, in EUR or USD"), ANNEX)
    )
    making_balance: Percent = field(
        default=Percent(50), metadata=about(_("Least share of the smaller side in the larger"), "MM 2.1.5")
    )
    making_presence: Percent = field(
        default=Percent(50), metadata=about(_("A market maker's least share of continuous trading"), ANNEX)
    )
    making_turmoil: Percent = field(
        default=Percent(80),
        metadata=about(_("Share of securities in extended interruption that excuses quoting"), "MM 2.4.1"),
    )
    making_trouble_minutes: int = field(
        default=15, metadata=about(_("Minutes in which a market maker reports its own trouble"), "MM 2.4.3")
    )
    making_notice_period: Period = field(
        default=Period(8, Unit.DAYS),
        metadata=about(_("Time to sign a market-making agreement or stop"), "MM 2.2.2"),
    )
