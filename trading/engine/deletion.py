"""Deleting many of a member's orders at once (BT II 5.9, XB III 1.2, 4.4)."""

from trading.engine.changes import record
from trading.engine.commands import DeleteOrders
from trading.engine.events import CancelPending, Event
from trading.engine.execution import wake_stops
from trading.engine.levels import Order
from trading.engine.limits import Fault
from trading.engine.orders import end_extension_if_uncrossed, named
from trading.engine.phases import delete_all
from trading.engine.reasons import Reason
from trading.engine.state import Security, State
from trading.engine.terms import WHOLE_MARKET, Phase


def delete_orders(state: State, command: DeleteOrders, events: list[Event]) -> Fault:
    if command.security == WHOLE_MARKET:
        securities = list(state.securities.values())
    elif found := state.securities.get(command.security):
        securities = [found]
    else:
        return Reason.UNKNOWN_SECURITY, ""
    for security in securities:
        orders = _chosen(security, command)
        if _is_locked(security) and command.reason is not Reason.RIGHT_SUSPENDED:
            for order in security.book.in_book_order(orders):
                if order.id not in security.pending:
                    record(state, CancelPending(state.time, security.key, order.id, command.reason), events)
        elif orders:
            delete_all(state, security, orders, command.reason, events)
            end_extension_if_uncrossed(state, security, events)
            wake_stops(state, security, events)
    return None


def _chosen(security: Security, command: DeleteOrders) -> list[Order]:
    return [
        order
        for order in (named(security, command.id) if command.id else security.book.orders.values())
        if order.member == command.member
        and (not command.traders or order.details.trader in command.traders)
        and (not command.client or _is_same_client(command.client, order.details.client))
    ]


def _is_same_client(wanted: str, code: str) -> bool:
    """A short code is a number, so leading zeros do not tell two clients apart."""
    return code != "" and code.lstrip("0") == wanted.lstrip("0")


def _is_locked(security: Security) -> bool:
    """No order may be withdrawn in a freeze, a halt or balancing (XB III 19.1.1, 19.7, XT 15.3.23)."""
    return security.status.frozen or security.status.phase in (Phase.HALTED, Phase.BALANCING)
