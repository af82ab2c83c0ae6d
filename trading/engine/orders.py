"""Members' requests. Every check comes first, so a rejection changes nothing."""

from dataclasses import replace

from trading.engine import modification
from trading.engine.changes import record
from trading.engine.checks import access_fault, order_fault
from trading.engine.commands import CancelOrder, MemberCommand, ModifyOrder, NewOrder, Quote
from trading.engine.events import Accepted, CancelPending, Event, Modified
from trading.engine.execution import execute, wake_stops
from trading.engine.levels import Order
from trading.engine.limits import Fault
from trading.engine.matching import delete
from trading.engine.phases import move_on, sleep_or_wake
from trading.engine.reasons import Reason
from trading.engine.state import Security, State
from trading.engine.terms import NO_DETAILS, Details, Execution, Phase, Restriction, Side, Terms, quote_side


def handle(state: State, request: MemberCommand, events: list[Event]) -> None:
    security = state.securities.get(request.security)
    if security is None:
        events.append(state.rejection(request.security, request.id, Reason.UNKNOWN_SECURITY))
        return
    match request:
        case NewOrder():
            fault = _enter(state, security, request, events)
        case Quote():
            fault = _quote(state, security, request, events)
        case ModifyOrder():
            fault = _modify(state, security, request, events)
        case CancelOrder():
            fault = _cancel(state, security, request, events)
    if fault is not None:
        events.append(state.rejection(request.security, request.id, *fault))
        return
    end_extension_if_uncrossed(state, security, events)
    wake_stops(state, security, events)


def end_extension_if_uncrossed(state: State, security: Security, events: list[Event]) -> None:
    """XB III 16.26. A freeze holds it open."""
    status = security.status
    interrupted = status.phase is Phase.EXTENDED_VOLATILITY and status.stage is Phase.CONTINUOUS
    if (
        interrupted
        and state.strategies.uncrossing_ends_extension
        and not (status.frozen or security.book.crossed)
    ):
        move_on(state, security, events)


def _enter(state: State, security: Security, new: NewOrder, events: list[Event]) -> Fault:
    if fault := access_fault(security, surplus=new.terms.restriction is Restriction.SURPLUS):
        return fault
    if new.id in security.owners:
        return Reason.DUPLICATE_ID, ""
    terms = replace(new.terms, quote="") if new.terms.quote else new.terms
    order = Order(
        new.id, new.member, new.side, new.quantity, new.price, new.execution, terms, state.today.date
    )
    if fault := order_fault(state, security, order, new.details, confirmed=new.confirmed):
        return fault
    execute(state, security, _accept(state, security, order, new.details, events), events)
    return None


def _quote(state: State, security: Security, quote: Quote, events: list[Event]) -> Fault:
    if fault := access_fault(security):
        return fault
    terms, today = Terms(persistent=False, quote=quote.id), state.today.date
    sides = [
        Order(quote_side(quote.id, side), quote.member, side, quantity, price, Execution.NONE, terms, today)
        for side, quantity, price in (
            (Side.BUY, quote.bid_quantity, quote.bid_price),
            (Side.SELL, quote.ask_quantity, quote.ask_price),
        )
    ]
    if quote.id in security.owners or any(order.id in security.owners for order in sides):
        return Reason.DUPLICATE_ID, ""
    for order in sides:
        if fault := order_fault(state, security, order, quote.details, confirmed=quote.confirmed):
            return fault
    if quote.bid_price >= quote.ask_price:
        return Reason.CROSSED_QUOTE, ""
    for order in _open_sides(security, security.quotes.get(quote.member, "")):
        delete(state, security, order, Reason.REPLACED, events)
    for order in [_accept(state, security, order, quote.details, events) for order in sides]:
        execute(state, security, order, events)
    return None


def _accept(state: State, security: Security, order: Order, details: Details, events: list[Event]) -> Order:
    accepted = Accepted(
        state.time, security.key, order.id, order.member, order.side, order.quantity, order.price,
        order.execution, order.terms, details,
    )  # fmt: skip
    record(state, accepted, events)
    return security.book.orders[order.id]


def _modify(state: State, security: Security, change: ModifyOrder, events: list[Event]) -> Fault:
    orders = named(security, change.id)
    if fault := access_fault(security) or _ownership_fault(security, change, orders):
        return fault
    old = orders[0]
    new = modification.applied(change, old)
    confirmed = change.confirmed or new.price == old.price
    resized = new.quantity > old.quantity or new.terms.peak != old.terms.peak
    if fault := modification.fault(state, security, old, new) or order_fault(
        state, security, new, change.details or NO_DETAILS, confirmed=confirmed, resized=resized
    ):
        return fault
    keeps = modification.keeps_priority(state, old, new)
    modified = Modified(
        state.time,
        security.key,
        old.id,
        new.quantity,
        new.price,
        new.execution,
        new.terms,
        keeps,
        change.details,
    )
    record(state, modified, events)
    if new.terms.stop_price is None and old.id not in security.book.triggered:
        sleep_or_wake(state, security, [old], events)
        execute(state, security, old, events)
    return None


def _cancel(state: State, security: Security, request: CancelOrder, events: list[Event]) -> Fault:
    queued = security.status.frozen and state.strategies.freeze_queues_cancellations
    orders = named(security, request.id)
    if fault := access_fault(security, queued=queued) or _ownership_fault(security, request, orders):
        return fault
    if orders[0].id in security.pending:
        return Reason.CANCEL_PENDING, ""
    for order in orders:
        if queued:
            record(state, CancelPending(state.time, security.key, order.id), events)
        else:
            delete(state, security, order, Reason.CANCELLED, events)
    return None


def _ownership_fault(security: Security, request: ModifyOrder | CancelOrder, orders: list[Order]) -> Fault:
    if security.owners.get(request.id) != request.member:
        # Another member's order gets the same answer as one that never existed.
        return Reason.UNKNOWN_ORDER, ""
    return None if orders else (Reason.ORDER_NOT_OPEN, "")


def named(security: Security, order_id: str) -> list[Order]:
    """The open order with this id, or the open sides of the quote that it names."""
    order = security.book.orders.get(order_id)
    if order is not None and not order.terms.quote:
        return [order]
    return _open_sides(security, order_id if order is None else order.terms.quote)


def _open_sides(security: Security, quote: str) -> list[Order]:
    sides = (security.book.orders.get(quote_side(quote, side)) for side in Side)
    return [order for order in sides if order is not None and quote and order.terms.quote == quote]
