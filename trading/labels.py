"""The engine's terms in the reader's language."""

from collections.abc import Mapping
from enum import StrEnum
from typing import TypeVar

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrPromise

from trading.engine import (
    Capacity,
    Execution,
    Ground,
    HaltKind,
    Kind,
    OrderType,
    Phase,
    PriceRule,
    Restriction,
    Side,
    Validity,
)

Term = TypeVar("Term", bound=StrEnum)

PHASES = {
    Phase.CLOSED: pgettext_lazy("phase", "Closed"),
    Phase.PRE_TRADING: _("Pre-trading"),
    Phase.OPENING_CALL: _("Opening call"),
    Phase.INTRADAY_CALL: _("Intraday call"),
    Phase.HALTED: _("Halted"),
    Phase.CONTINUOUS: _("Continuous trading"),
    Phase.VOLATILITY_CALL: _("Volatility interruption"),
    Phase.EXTENDED_VOLATILITY: _("Extended interruption"),
    Phase.CLOSING_CALL: _("Closing call"),
    Phase.BALANCING: _("Order book balancing"),
    Phase.TRADE_AT_CLOSE: _("Trade-at-close"),
    Phase.POST_TRADING: _("Post-trading"),
}
SIDES = {Side.BUY: _("Buy"), Side.SELL: _("Sell")}
TYPES = {
    OrderType.LIMIT: pgettext_lazy("order type", "Limit"),
    OrderType.MARKET: pgettext_lazy("order type", "Market"),
    OrderType.MARKET_TO_LIMIT: pgettext_lazy("order type", "Market-to-limit"),
}
KINDS = {
    **{Kind(each): label for each, label in TYPES.items()},
    Kind.ICEBERG: _("Iceberg"),
    Kind.STOP: pgettext_lazy("order type", "Stop"),
    Kind.STRIKE_MATCH: _("Strike-match"),
    Kind.AT_CLOSE: _("Trade-at-close"),
    Kind.QUOTE: pgettext_lazy("order type", "Quote"),
}
EXECUTIONS = {
    Execution.NONE: _("No restriction"),
    Execution.IOC: _("Immediate or cancel"),
    Execution.FOK: _("Fill or kill"),
    Execution.BOC: _("Book or cancel"),
}
VALIDITIES = {
    Validity.DAY: _("Good for the day"),
    Validity.GTD: _("Good till a date"),
    Validity.GTC: _("Good till cancelled"),
}
RESTRICTIONS = {
    Restriction.NONE: _("Every phase"),
    Restriction.OPENING: _("Opening auction only"),
    Restriction.INTRADAY: _("Intraday auctions only"),
    Restriction.CLOSING: _("Closing auction only"),
    Restriction.AUCTIONS: _("Auctions only"),
    Restriction.MAIN: _("Main trading phase only"),
    Restriction.MAIN_AUCTIONS: _("Auctions of the main trading phase only"),
    Restriction.SURPLUS: _("Accept surplus"),
}
CAPACITIES = {
    Capacity.OWN_ACCOUNT: _("Own account"),
    Capacity.AGENT: _("Agent"),
    Capacity.MARKET_MAKER: _("Market maker"),
}
HALTS = {HaltKind.SUSPENSION: _("Suspension"), HaltKind.TECHNICAL: _("Technical halt")}
CORPORATE_ACTIONS = {
    Ground.SPLIT: _("Split or reverse split"),
    Ground.BONUS_ISSUE: _("Bonus issue"),
    Ground.RIGHTS_ISSUE: _("Rights issue"),
    Ground.DIVIDEND: _("Dividend"),
}
PRICE_RULES = {
    PriceRule.LARGEST_QUANTITY: _("The most can trade at this price."),
    PriceRule.SMALLEST_SURPLUS: _("Of the prices that trade the most, this leaves the smallest surplus."),
    PriceRule.MARKET_SURPLUS: _("Market orders exceed the other side, so the reference price decides."),
    PriceRule.BUY_SURPLUS: _("Every tied price leaves a buy surplus, and this is the highest."),
    PriceRule.SELL_SURPLUS: _("Every tied price leaves a sell surplus, and this is the lowest."),
    PriceRule.MIXED_SURPLUS: _("The surplus changes sides, so the reference price decides."),
    PriceRule.NEAREST_REFERENCE: _("Of the tied prices, this is the nearest to the reference price."),
    PriceRule.MIDWAY: _("The reference price lies midway between the tied prices, and this is the highest."),
    PriceRule.MARKET_ORDERS_ONLY: _("Only market orders meet, so they trade at the reference price."),
}


def choices(labels: Mapping[Term, StrPromise]) -> list[tuple[str, StrPromise]]:
    return [(term.value, label) for term, label in labels.items()]
