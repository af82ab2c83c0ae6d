"""What may change in an order, and what that does to its time priority (XB III 10.1, 11.1.2, XT 10.1)."""

from dataclasses import replace
from typing import TypeVar

from trading.engine.commands import ModifyOrder
from trading.engine.levels import Order
from trading.engine.lifetimes import last_day, stages
from trading.engine.limits import Fault
from trading.engine.reasons import Reason
from trading.engine.state import Security, State
from trading.engine.terms import OrderType, Validity

T = TypeVar("T")


def applied(change: ModifyOrder, old: Order) -> Order:
    """A copy of the order as the member wants it."""
    was = old.terms
    order_type = change.type or (was.type if change.price is None else OrderType.LIMIT)
    validity = change.validity or (was.validity if change.expires is None else Validity.GTD)
    terms = replace(
        was,
        type=order_type,
        validity=validity,
        expires=_or(change.expires, was.expires if validity is Validity.GTD else None),
        restriction=_or(change.restriction, was.restriction),
        peak=_or(change.peak, was.peak),
        stop_price=_or(change.stop_price, was.stop_price),
        bound=_or(change.bound, was.bound),
        at_close=_or(change.at_close, was.at_close),
        persistent=_or(change.persistent, was.persistent),
    )
    price = _or(change.price, old.price if order_type is OrderType.LIMIT else None)
    quantity, execution = _or(change.quantity, old.quantity), _or(change.execution, old.execution)
    return Order(
        old.id, old.member, old.side, quantity, price, execution, was if terms == was else terms, old.entered
    )


def fault(state: State, security: Security, old: Order, new: Order) -> Fault:
    was, now = old.terms, new.terms
    if was.quote:
        return Reason.QUOTE_NOT_MODIFIABLE, ""
    waiting = old.id in security.book.triggered
    forbidden = {
        "stop_price": (was.stop_price is None) != (now.stop_price is None),
        "persistent": was.persistent != now.persistent,
        "at_close": was.at_close != now.at_close,
        "restriction": was.restriction != now.restriction
        and (waiting or not state.strategies.restriction_modifiable),
        "type": now.type is OrderType.MARKET_TO_LIMIT or (waiting and now.type is not was.type),
        "execution": (waiting or bool(old.execution)) and new.execution != old.execution,
        "peak": (was.peak is None) != (now.peak is None),
        "bound": (was.bound is None) != (now.bound is None),
    }
    return next(((Reason.NOT_MODIFIABLE, name) for name, changed in forbidden.items() if changed), None)


def keeps_priority(state: State, old: Order, new: Order) -> bool:
    was, now, today = old.terms, new.terms, state.today
    return (
        (new.price, now.type, now.stop_price) == (old.price, was.type, was.stop_price)
        and new.quantity <= old.quantity
        and (now.peak or 0) <= (was.peak or 0)
        and last_day(now, old.entered, today) <= last_day(was, old.entered, today)
        and stages(now) <= stages(was)
    )


def _or(value: T | None, otherwise: T) -> T:
    return otherwise if value is None else value
