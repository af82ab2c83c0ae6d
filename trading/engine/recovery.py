"""Saving and rebuilding the state. Nothing here matches or checks, so no later rule can rewrite a trade."""

from dataclasses import dataclass
from typing import Final, assert_never

from trading.engine.codec import FormatError, Json, from_fields, to_fields
from trading.engine.day import TradingDay
from trading.engine.events import (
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
)
from trading.engine.state import Security, State
from trading.engine.terms import Phase, Side

FORMAT: Final = 1


@dataclass(slots=True)
class SavedOrder:
    id: str
    member: str
    side: Side
    quantity: int
    price: int


def save(state: State) -> Json:
    return {
        "format": FORMAT,
        "time": state.time,
        "day": None if state.day is None else to_fields(state.day),
        "securities": [_save_security(security) for security in state.securities.values()],
    }


def load(snapshot: Json) -> State:
    if snapshot.get("format") != FORMAT:
        raise FormatError(
            f"The snapshot has format {snapshot.get('format')}, and this version reads format {FORMAT}. "
            "Run the version that wrote it, or a newer one."
        )
    state = State()
    state.time = snapshot["time"]
    state.day = None if snapshot["day"] is None else from_fields(TradingDay, snapshot["day"])
    for saved in snapshot["securities"]:
        _load_security(state, saved)
    return state


def apply(state: State, event: Event) -> None:
    """Makes the change that the event records."""
    state.time = event.time
    match event:
        case Accepted():
            # Even an order that traded at once passes through the book: its next events take it out.
            security = state.securities[event.security]
            security.owners[event.id] = event.member
            security.book.add(event.id, event.member, event.side, event.quantity, event.price)
        case Deleted():
            book = state.securities[event.security].book
            book.remove(book.orders[event.id])
        case Traded():
            security = state.securities[event.security]
            security.reference_price = event.price
            for order_id in (event.buy, event.sell):
                security.book.fill(security.book.orders[order_id], event.quantity)
        case PhaseChanged():
            state.set_phase(state.securities[event.security], event.phase, event.until)
        case HaltChanged():
            state.securities[event.security].halted = event.halted
        case Amended():
            security = state.securities[event.security]
            security.listing = event.applied_to(security.listing)
        case Delisted():
            state.remove_security(state.securities[event.security])
        case Listed():
            state.add_security(event)
        case DayStarted():
            state.start_day(event.day)
        case Rejected():
            pass
        case _:
            assert_never(event)


def _save_security(security: Security) -> Json:
    orders = (
        SavedOrder(order.id, order.member, order.level.ladder.side, order.quantity, order.level.price)
        for order in security.book
    )
    return {
        "listing": to_fields(security.listing),
        "phase": security.phase.value,
        "halted": security.halted,
        "due": security.due,
        "reference_price": security.reference_price,
        "owners": dict(security.owners),
        "orders": [to_fields(order) for order in orders],
    }


def _load_security(state: State, saved: Json) -> None:
    security = state.add_security(from_fields(Listed, saved["listing"]))
    security.phase = Phase(saved["phase"])
    security.halted = saved["halted"]
    security.reference_price = saved["reference_price"]
    security.owners = dict(saved["owners"])
    state.set_timer(security, saved["due"])
    for values in saved["orders"]:
        order = from_fields(SavedOrder, values)
        security.book.add(order.id, order.member, order.side, order.quantity, order.price)
