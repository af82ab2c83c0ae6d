"""The rule values about cancelling, amending and negotiating trades."""

from dataclasses import dataclass, field
from datetime import time
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange.markets.values import Percent, about


@dataclass(frozen=True, kw_only=True)
class CancellationRules:
    cancellation_window: int = field(
        default=30, metadata=about(_("Time to ask for a trade's cancellation, in minutes"), "XB III 5.6.3")
    )
    cancellation_cut_off: time = field(
        default=time(17, 20), metadata=about(_("Cut-off for asking for a cancellation"), "XB III 5.6.3")
    )
    cancellation_form: time = field(
        default=time(17, 40), metadata=about(_("Cut-off for the form after a phone call"), "XB III 5.6.4")
    )
    cancellation_decision: time = field(
        default=time(18), metadata=about(_("Cut-off for deciding on a cancellation"), "XB III 5.6.6")
    )
    cancellation_price_move: Percent = field(
        default=Percent(10),
        metadata=about(_("Least price move that grounds a cancellation, in per cent"), "XB III 5.6.1"),
    )


@dataclass(frozen=True, kw_only=True)
class DealRules:
    """XBond has none of these (XB III 14, 17.1). Deals keep the market's own hours (XT 17.2)."""

    amendment_cut_off: time = field(
        default=time(17, 20), metadata=about(_("Cut-off for amending a trade"), "XT 14.1")
    )
    least_deal_huf: Decimal = field(
        default=Decimal(25_000_000), metadata=about(_("Least negotiated deal in HUF"), "XT 17.4.1")
    )
    least_deal_eur: Decimal = field(
        default=Decimal(100_000), metadata=about(_("Least negotiated deal in EUR"), "XT 17.4.1")
    )
    least_deal_usd: Decimal = field(
        default=Decimal(100_000), metadata=about(_("Least negotiated deal in USD"), "XT 17.4.1")
    )
    deal_price_range: Percent = field(
        default=Percent(30),
        metadata=about(_("Farthest a negotiated deal is from the base price, in per cent"), "XT 17.4.2.1"),
    )
    earliest_deal_settlement: int = field(
        default=1, metadata=about(_("Fewest trading days to a negotiated deal's settlement"), "XT 17.4.3")
    )
    latest_deal_settlement: int = field(
        default=7, metadata=about(_("Most trading days to a negotiated deal's settlement"), "XT 17.4.3")
    )
    deal_suspension_days: int = field(
        default=2,
        metadata=about(_("Working days to suspend negotiated deals on the authority's notice"), "XT 18.2"),
    )
    deal_breach_months: int = field(
        default=24, metadata=about(_("Months for which a breach by a negotiated deal counts"), "XT 17.5")
    )
    deal_fine_step: Decimal = field(
        default=Decimal(200_000),
        metadata=about(_("Rise of the fine with each such breach, in HUF"), "XT 17.5"),
    )

    def least_deal(self, currency: str) -> Decimal:
        return {"HUF": self.least_deal_huf, "EUR": self.least_deal_eur, "USD": self.least_deal_usd}[currency]
