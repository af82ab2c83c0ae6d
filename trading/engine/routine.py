"""The short path for what nearly all requests are: a plain limit order or its cancellation, in continuous
trading. Each function returns False, having done nothing, unless it is sure; `orders` then decides."""

from typing import Final

from trading.engine.commands import CancelOrder, NewOrder
from trading.engine.events import Accepted, Deleted, Event
from trading.engine.execution import follow_trades, wake_stops
from trading.engine.levels import Order
from trading.engine.matching import match
from trading.engine.reasons import Reason
from trading.engine.state import State
from trading.engine.terms import NO_DETAILS, PLAIN, Capacity, Execution, Side

# Looking up an enum's member costs several times what a global does.
_RESTS: Final = Execution.NONE
_IOC: Final = Execution.IOC
_BUY: Final = Side.BUY
_AGENT: Final = Capacity.AGENT
_CANCELLED: Final = Reason.CANCELLED


def enter(state: State, order: NewOrder, events: list[Event]) -> bool:
    security, day = state.securities.get(order.security), state.day
    price, quantity, execution, details = order.price, order.quantity, order.execution, order.details
    if security is None or day is None or price is None or order.terms is not PLAIN:
        return False
    ranges, order_id, member, side = security.ranges, order.id, order.member, order.side
    if not (
        security.continuous
        and (execution is _RESTS or execution is _IOC)
        and order_id not in security.owners
        and 0 < quantity <= security.routine_quantity
        and ranges.limit[0] < price <= ranges.limit[1]
        and price * quantity <= security.routine_amount
        and not quantity % security.lot
        and not price % (security.ticks.only or security.ticks.at(price))
        and (order.confirmed or ranges.low <= price <= ranges.high)
        and (details is NO_DETAILS or details.capacity is not _AGENT or details.client)
        and not (state.trader_limits and (member, details.trader) in state.trader_limits)
    ):
        return False

    time, book, left, stopped, start = state.time, security.book, quantity, False, len(events)
    security.owners[order_id] = member
    events.append(
        Accepted(time, security.key, order_id, member, side, quantity, price, execution, PLAIN, details)
    )
    own, opposite = (book.bids, book.asks) if side is _BUY else (book.asks, book.bids)
    if opposite.best is not None and opposite.best.rank <= price * opposite.sign:
        left, stopped = match(security, order_id, side, quantity, price, time, events)
    if left and execution is _IOC:
        events.append(Deleted(time, security.key, order_id, left, Reason.IOC_UNFILLED))
    elif left:
        book.rest(Order(order_id, member, side, left, price, execution, PLAIN, day.date, details), own)
    if stopped or (book.stop_count and left < quantity):
        follow_trades(state, security, start, stopped, events)
        wake_stops(state, security, events)
    return True


def cancel(state: State, request: CancelOrder, events: list[Event]) -> bool:
    security = state.securities.get(request.security)
    if security is None or not security.continuous:
        return False
    order = security.book.orders.get(request.id)
    if order is None or order.member != request.member or order.terms is not PLAIN:
        return False
    security.book.remove(order)
    events.append(Deleted(state.time, security.key, order.id, order.quantity, _CANCELLED))
    return True
