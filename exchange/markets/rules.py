"""Every number in the rulebooks, as one parameter set per market. Needs no database.

These are the defaults. `exchange.markets.parameters.rules_on` applies the changes made by resolution.
"""

from dataclasses import dataclass, field
from datetime import time
from decimal import Decimal
from itertools import pairwise
from typing import Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrPromise

from exchange.calendar.periods import Period, Unit
from exchange.markets.market import Market


def about(label: StrPromise, clause: str) -> dict[str, Any]:
    return {"label": label, "clause": clause}


@dataclass(frozen=True, kw_only=True)
class TradingRules:
    pre_trading: time = field(default=time(8, 15), metadata=about(_("Pre-trading starts"), "XB III par. 1"))
    opening_call: time = field(default=time(8, 30), metadata=about(_("Opening call starts"), "XB III par. 1"))
    continuous: time = field(default=time(9), metadata=about(_("Opening call ends"), "XB III par. 1"))
    closing_call: time = field(default=time(17), metadata=about(_("Closing call starts"), "XB III par. 1"))
    closing_auction: time = field(
        default=time(17, 5), metadata=about(_("Closing call ends"), "XB III par. 1")
    )
    close: time = field(default=time(17, 20), metadata=about(_("Post-trading ends"), "XB III par. 1"))
    random_end: int = field(
        default=30, metadata=about(_("Longest random end of a call, in seconds"), "XB III par. 1")
    )
    maximum_quantity: Decimal = field(
        default=Decimal(999_999_999), metadata=about(_("Most pieces in one order"), "XB III 5.1.6")
    )
    publication_delay: int = field(
        default=15, metadata=about(_("Delay of public data, in minutes"), "XB III 20.2")
    )

    def inconsistency(self) -> StrPromise | None:
        """Why these values cannot stand together, if they cannot."""
        hours = [
            self.pre_trading,
            self.opening_call,
            self.continuous,
            self.closing_call,
            self.closing_auction,
            self.close,
        ]
        seconds = [hour.hour * 3600 + hour.minute * 60 for hour in hours]
        if any(later - earlier <= self.random_end for earlier, later in pairwise(seconds)):
            return _("The day's phases must follow in order, each longer than a call's random end.")
        if not (self.publication_delay and self.maximum_quantity):
            return _("The value must be above zero.")
        return None


@dataclass(frozen=True, kw_only=True)
class BondMarketRules(TradingRules):
    """XBond is the one market whose listing rules are among the sources."""

    document_review: Period = field(
        default=Period(20, Unit.TRADING_DAYS),
        metadata=about(_("Time to decide on an information document"), "XB II 4.7"),
    )
    registration_review: Period = field(
        default=Period(30, Unit.DAYS), metadata=about(_("Time to decide on a registration"), "XB II 5.10")
    )
    minimum_cure_period: Period = field(
        default=Period(15, Unit.DAYS), metadata=about(_("Least time to cure a deficiency"), "XB II 4.7")
    )
    latest_first_trading_day: int = field(
        default=45, metadata=about(_("Most days from registration to first trading day"), "XB II 5.13")
    )
    publication_lead: int = field(
        default=2, metadata=about(_("Trading days from publication to first trading day"), "XB II 5.9")
    )
    publication_cut_off: time = field(
        default=time(12), metadata=about(_("Cut-off for publishing the document"), "XB II 5.9")
    )
    comment_period: Period = field(
        default=Period(5, Unit.TRADING_DAYS),
        metadata=about(_("Issuer's time to comment on a breach"), "XB II 14.7"),
    )
    minimum_issuer_fine: Decimal = field(
        default=Decimal(100_000), metadata=about(_("Least fine on an issuer, in HUF"), "XB II 16.3")
    )
    maximum_issuer_fine: Decimal = field(
        default=Decimal(5_000_000), metadata=about(_("Largest fine on an issuer, in HUF"), "XB II 16.3")
    )
    fine_payment_period: Period = field(
        default=Period(8, Unit.DAYS), metadata=about(_("Time to pay a fine"), "XB II 16.4")
    )

    def inconsistency(self) -> StrPromise | None:
        if self.minimum_issuer_fine > self.maximum_issuer_fine:
            return _("The least fine cannot be above the largest.")
        return super().inconsistency()


DEFAULT_RULES: dict[Market, TradingRules] = {
    Market.XBOND: BondMarketRules(),
    Market.XTEND: TradingRules(),
    Market.BETA: TradingRules(publication_delay=20),  # BT 26.2
}
