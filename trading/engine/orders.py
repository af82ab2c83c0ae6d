"""Entering and cancelling orders. Every check comes first, so a rejection changes nothing."""

from trading.engine.commands import CancelOrder, NewOrder, Refuse
from trading.engine.day import IocInCall, MarketModel
from trading.engine.events import Accepted, Deleted, Event, Rejected
from trading.engine.matching import match_incoming
from trading.engine.reasons import Reason
from trading.engine.state import Security, State
from trading.engine.terms import Execution, Phase, price_text


def enter(state: State, order: NewOrder, events: list[Event]) -> None:
    security = state.securities.get(order.security)
    if security is None:
        events.append(rejection(state, order, Reason.UNKNOWN_SECURITY))
    elif security.phase is Phase.CLOSED:
        events.append(rejection(state, order, Reason.MARKET_CLOSED))
    elif security.halted:
        events.append(rejection(state, order, Reason.HALTED))
    elif (fault := _fault(security, order, state.today.model)) is not None:
        events.append(rejection(state, order, *fault))
    else:
        _accept(security, order, state.time, events)


def cancel(state: State, request: CancelOrder, events: list[Event]) -> None:
    security = state.securities.get(request.security)
    if security is None:
        events.append(rejection(state, request, Reason.UNKNOWN_SECURITY))
    elif security.phase is Phase.CLOSED:
        events.append(rejection(state, request, Reason.MARKET_CLOSED))
    elif security.halted:
        events.append(rejection(state, request, Reason.HALTED))
    elif security.owners.get(request.id) != request.member:
        # Another member's order gets the same answer as one that never existed.
        events.append(rejection(state, request, Reason.UNKNOWN_ORDER))
    elif (order := security.book.orders.get(request.id)) is None:
        events.append(rejection(state, request, Reason.ORDER_NOT_OPEN))
    else:
        security.book.remove(order)
        events.append(Deleted(state.time, security.key, order.id, order.quantity, Reason.CANCELLED))


def rejection(
    state: State, request: NewOrder | CancelOrder | Refuse, reason: Reason, detail: str = ""
) -> Rejected:
    clause = "" if state.day is None else state.day.model.clauses.get(reason, "")
    return Rejected(state.time, request.security, request.id, reason, clause, detail)


def _fault(security: Security, order: NewOrder, model: MarketModel) -> tuple[Reason, str] | None:
    """The first rule that the order breaks, with the detail that its sentence names."""
    listing = security.listing
    if order.id in security.owners:
        return Reason.DUPLICATE_ID, ""
    if order.quantity <= 0:
        return Reason.QUANTITY_NOT_POSITIVE, ""
    if order.quantity > model.maximum_quantity:
        return Reason.QUANTITY_TOO_LARGE, str(model.maximum_quantity)
    if order.quantity % listing.lot:
        return Reason.ODD_LOT, str(listing.lot)
    if order.price <= 0:
        return Reason.PRICE_NOT_POSITIVE, ""
    if order.price % listing.tick:
        return Reason.OFF_TICK, price_text(listing.tick)
    if order.execution is Execution.NONE:
        if security.phase is Phase.POST_TRADING:
            return Reason.DAY_ORDER_IN_POST_TRADING, ""
    elif order.execution is not Execution.IOC:
        return Reason.NOT_OFFERED, f"execution={order.execution}"
    elif security.phase is not Phase.CONTINUOUS and model.strategies.ioc_in_call is IocInCall.REJECT:
        return Reason.IOC_OUTSIDE_CONTINUOUS, ""
    return None


def _accept(security: Security, order: NewOrder, time: int, events: list[Event]) -> None:
    security.owners[order.id] = order.member
    remaining = order.quantity
    events.append(
        Accepted(
            time, security.key, order.id, order.member, order.side, remaining, order.price, order.execution
        )
    )
    if security.phase is Phase.CONTINUOUS:
        remaining = match_incoming(security, order, time, events)
    if not remaining:
        return
    if order.execution is Execution.IOC:
        events.append(Deleted(time, security.key, order.id, remaining, Reason.IOC_UNFILLED))
    else:
        security.book.add(order.id, order.member, order.side, remaining, order.price)
