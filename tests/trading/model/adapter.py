"""Puts the reference market's plain words into the engine's commands, and the engine's answers into them."""

from dataclasses import fields
from datetime import date

from tests.trading.model.reference.order import TERMS
from tests.trading.model.reference.rules import SECOND
from trading.engine import commands
from trading.engine.day import Schedule
from trading.engine.reasons import Reason
from trading.engine.terms import (
    Details,
    Execution,
    Ground,
    HaltKind,
    Kind,
    OrderType,
    Restriction,
    Side,
    Terms,
    TickBand,
    Validity,
)

CONVERSIONS = {
    "side": Side,
    "execution": Execution,
    "type": OrderType,
    "validity": Validity,
    "restriction": Restriction,
    "ground": Ground,
    "reason": Reason,
    "kind": HaltKind,
    "kinds": lambda kinds: tuple(map(Kind, kinds)),
    "ticks": lambda bands: tuple(TickBand(*band) for band in bands),
    "expires": date.isoformat,
}
# Every other event is compared by name, time and security: the rest of it only repeats its command.
FACTS = {
    "Accepted": ("id", "member", "side", "quantity", *TERMS),
    "Modified": ("id", "keeps_priority", "quantity", *TERMS),
    "Rejected": ("id", "reason"),
    "Traded": ("price", "quantity", "buy", "sell", "auction"),
    "Deleted": ("id", "quantity", "reason"),
    "Triggered": ("id",),
    "Woken": ("id", "keeps_priority"),
    "Slept": ("id",),
    "CancelPending": ("id",),
    "AuctionHeld": ("price", "quantity"),
    "PhaseChanged": ("phase", "until"),
    "HaltChanged": ("halted", "kind"),
    "AuctionScheduled": ("start", "end"),
}


def command_for(action, time, **facts):
    facts = {name: CONVERSIONS[name](fact) if name in CONVERSIONS else fact for name, fact in facts.items()}
    if action == "NewOrder":
        terms = {field.name: facts.pop(field.name) for field in fields(Terms) if field.name in facts}
        # The engine has a short path for an order that leaves its terms at their default.
        facts = {"price": None} | facts | ({} if Terms(**terms) == Terms() else {"terms": Terms(**terms)})
    if action in ("NewOrder", "ModifyOrder") and "trader" in facts:
        facts["details"] = Details(trader=facts.pop("trader"))
    if action in ("ListSecurity", "Amend"):
        facts["currency"] = "EUR"
    if action == "ChangeHours":
        facts = {"schedule": Schedule(**facts, random_end=30 * SECOND)}
    return getattr(commands, action)(time=time, **facts)


def plain_event(event):
    name = type(event).__name__
    facts = (_fact(event, fact) for fact in FACTS.get(name, ()))
    return name, event.time, getattr(event, "security", ""), *facts


def _fact(event, name):
    fact = getattr(event if hasattr(event, name) else event.terms, name)
    if name == "expires" and fact:
        return date.fromisoformat(fact)
    return str(fact) if isinstance(fact, str) else fact


def plain_view(engine, security):
    view, controls = engine.view(security, levels=1000), engine.controls(security)
    day = engine.day_prices(security)
    return {
        "phase": str(view.phase),
        "frozen": view.frozen,
        "bids": [(level.price, level.quantity, level.orders) for level in view.bids],
        "asks": [(level.price, level.quantity, level.orders) for level in view.asks],
        "market": (view.market_bids, view.market_asks),
        "indicative": (view.indicative_price, view.indicative_quantity),
        "surplus": view.surplus,
        "centres": (view.reference_price, controls.static_price, controls.base_price),
        "day": (day.opening, day.closing, day.average, day.quantity),
    }
