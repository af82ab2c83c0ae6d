"""Events as `replay` prints them."""

from typing import assert_never

from trading.days import from_micros
from trading.engine import (
    Accepted,
    Amended,
    DayStarted,
    Deleted,
    Delisted,
    Event,
    HaltChanged,
    Listed,
    PhaseChanged,
    Rejected,
    Traded,
    explain,
    price_text,
)

Fields = dict[str, str | int]


def describe(event: Event) -> Fields:
    name, details = _details(event)
    head: Fields = {"event": name, "time": from_micros(event.time).isoformat(timespec="microseconds")}
    if not isinstance(event, DayStarted):
        head["security"] = event.security
    return head | details


def _details(event: Event) -> tuple[str, Fields]:
    match event:
        case Accepted():
            return "accepted", {
                "id": event.id,
                "member": event.member,
                "side": event.side,
                "quantity": event.quantity,
                "price": price_text(event.price),
                "execution": event.execution,
            }
        case Deleted():
            return "deleted", {
                "id": event.id,
                "quantity": event.quantity,
                "reason": explain(event),
                "code": event.reason,
            }
        case Traded():
            return "trade", {
                "price": price_text(event.price),
                "quantity": event.quantity,
                "buy": event.buy,
                "sell": event.sell,
                "auction": event.auction,
            }
        case Rejected():
            return "rejected", {
                "id": event.id,
                "reason": explain(event),
                "clause": event.clause,
                "code": event.reason,
            }
        case PhaseChanged():
            return "phase", {"phase": event.phase}
        case Listed():
            return "listed", {"price": price_text(event.price), "tick": price_text(event.tick)}
        case HaltChanged():
            return "halt" if event.halted else "resume", {}
        case Amended():
            return "amended", {"tick": price_text(event.tick), "lot": event.lot}
        case Delisted():
            return "delisted", {}
        case DayStarted():
            return "day", {"date": event.day.date}
        case _:
            assert_never(event)
