"""The whole state as JSON, and back."""

from dataclasses import dataclass
from typing import Final

from trading.engine.codec import FormatError, Json, from_fields, to_fields
from trading.engine.day import TradingDay
from trading.engine.events import LimitLifted, Listed, TraderLimited
from trading.engine.levels import Order
from trading.engine.marks import Marks
from trading.engine.reasons import Reason
from trading.engine.state import Security, State
from trading.engine.status import Status
from trading.engine.terms import PLAIN, Details, Execution, HaltKind, Side, Terms

FORMAT: Final = 3


@dataclass(slots=True)
class SavedOrder:
    id: str
    member: str
    side: Side
    quantity: int
    price: int | None
    entered: str
    hidden: int
    in_sight: bool
    execution: Execution = Execution.NONE
    terms: Terms = PLAIN
    trader: str = ""
    client: str = ""


def save(state: State, *, with_owners: bool = True) -> Json:
    """The owners of all the day's order ids grow with the day. Only an engine that goes on needs them."""
    return {
        "format": FORMAT,
        "time": state.time,
        "day": None if state.day is None else to_fields(state.day),
        "halts": [kind.value for kind in state.halts],
        "may_extend": state.may_extend,
        "rates": dict(state.rates),
        "trader_limits": [to_fields(limit) for limit in state.trader_limits.values()],
        "securities": [_save_security(security, with_owners) for security in state.securities.values()],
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
    state.halts = tuple(map(HaltKind, snapshot["halts"]))
    state.may_extend = snapshot["may_extend"]
    state.rates = dict(snapshot["rates"])
    for values in snapshot["trader_limits"]:
        limit = from_fields(TraderLimited, values)
        state.trader_limits[limit.member, limit.trader] = limit
    for saved in snapshot["securities"]:
        security = _load_security(saved)
        state.securities[security.key] = security
        state.refresh(security)
    return state


def _save_security(security: Security, with_owners: bool) -> Json:
    # Time priority counts only within a side, and is saved as the order of the list.
    orders = sorted(security.book.orders.values(), key=lambda order: (order.side, order.sequence))
    return {
        "listing": to_fields(security.listing),
        "status": to_fields(security.status),
        "marks": to_fields(security.marks),
        "owners": dict(security.owners) if with_owners else {},
        "quotes": dict(security.quotes),
        "pending": [[order_id, reason.value] for order_id, reason in security.pending.items()],
        "auctions": [list(auction) for auction in security.auctions],
        "lifted": [to_fields(lifted) for lifted in security.lifted.values()],
        "orders": [_save_order(order) for order in orders],
        "triggered": list(security.book.triggered),
    }


def _save_order(order: Order) -> Json:
    terms = PLAIN if order.terms == PLAIN else order.terms
    return to_fields(
        SavedOrder(
            order.id, order.member, order.side, order.quantity, order.price, order.entered, order.hidden,
            order.level is not None, order.execution, terms, order.details.trader, order.details.client,
        )
    )  # fmt: skip


def _load_security(saved: Json) -> Security:
    security = Security(from_fields(Listed, saved["listing"]))
    security.status = from_fields(Status, saved["status"])
    security.marks = from_fields(Marks, saved["marks"])
    security.owners = dict(saved["owners"])
    security.quotes = dict(saved["quotes"])
    security.pending = {order_id: Reason(reason) for order_id, reason in saved["pending"]}
    security.auctions = [(start, end) for start, end in saved["auctions"]]
    security.lifted = {values["member"]: from_fields(LimitLifted, values) for values in saved["lifted"]}
    book = security.book
    for values in saved["orders"]:
        was = from_fields(SavedOrder, values)
        order = Order(
            was.id, was.member, was.side, was.quantity, was.price, was.execution, was.terms, was.entered
        )
        order.hidden = was.hidden
        if was.trader or was.client:
            order.details = Details(trader=was.trader, client=was.client)
        book.add(order)
        if was.in_sight:
            book.show(order)
    book.triggered = {order_id: book.orders[order_id] for order_id in saved["triggered"]}
    return security
