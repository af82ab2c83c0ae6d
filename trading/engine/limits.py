"""The checks on an order's numbers: lots, ticks and the pre-trade limits (XB III 5.1, XT 8.11, 11.3)."""

from trading.engine.levels import Order
from trading.engine.marks import overshoot
from trading.engine.reasons import Reason
from trading.engine.state import Security, State
from trading.engine.terms import HIGHEST_PRICE, WHOLE, Side, price_text

Fault = tuple[Reason, str] | None  # with the detail that the reason's sentence names


def number_fault(
    state: State, security: Security, order: Order, trader: str, *, confirmed: bool, resized: bool
) -> Fault:
    most_pieces, most_value = _maximums(state, security, order.member)
    return (
        _quantity_fault(security, order.quantity, most_pieces)
        or _price_fault(security, order)
        or _value_fault(security, order, most_value)
        or _trader_fault(state, security, order, trader)
        or (_iceberg_fault(state, security, order) if resized else None)
        or _range_fault(security, order, confirmed)
    )


def _maximums(state: State, security: Security, member: str) -> tuple[int, int]:
    pieces, value = state.today.model.maximum_quantity, state.today.model.maximum_value
    lifted = security.lifted.get(member)
    if lifted is None or lifted.until <= state.time:
        return pieces, value
    return max(pieces, lifted.maximum_quantity or 0), max(value, lifted.maximum_value or 0)


def _quantity_fault(security: Security, quantity: int, most: int) -> Fault:
    if quantity <= 0:
        return Reason.QUANTITY_NOT_POSITIVE, ""
    if quantity > most:
        return Reason.QUANTITY_TOO_LARGE, str(most)
    if quantity % security.listing.lot:
        return Reason.ODD_LOT, str(security.listing.lot)
    return None


def _price_fault(security: Security, order: Order) -> Fault:
    limit, bound = order.price, order.terms.bound
    for price in (limit, order.terms.stop_price, bound):
        if price is None:
            continue
        if price <= 0:
            return Reason.PRICE_NOT_POSITIVE, ""
        if price > HIGHEST_PRICE:
            return Reason.PRICE_TOO_LARGE, price_text(HIGHEST_PRICE)
        if price % (tick := security.ticks.at(price)):
            return Reason.OFF_TICK, price_text(tick)
    if bound and limit and (bound > limit if order.side is Side.BUY else bound < limit):
        return Reason.BOUND_BEYOND_LIMIT, ""
    return None


def _worth_more(security: Security, order: Order, euros: int) -> bool:
    assert security.euros is not None
    times, per = security.euros
    return (order.price or security.marks.reference) * order.quantity * times > euros * per


def _value_fault(security: Security, order: Order, most: int) -> Fault:
    if security.euros is None:
        return Reason.RATE_MISSING, security.listing.currency
    return (Reason.VALUE_TOO_LARGE, price_text(most)) if _worth_more(security, order, most) else None


def _trader_fault(state: State, security: Security, order: Order, trader: str) -> Fault:
    limit = state.trader_limits.get((order.member, trader))
    if limit is None:
        return None
    if limit.maximum_quantity is not None and order.quantity > limit.maximum_quantity:
        return Reason.TRADER_QUANTITY_LIMIT, str(limit.maximum_quantity)
    if limit.maximum_value is not None and _worth_more(security, order, limit.maximum_value):
        return Reason.TRADER_VALUE_LIMIT, price_text(limit.maximum_value)
    return None


def _iceberg_fault(state: State, security: Security, order: Order) -> Fault:
    peak, listing, model = order.terms.peak, security.listing, state.today.model
    if peak is None:
        return None
    if not 0 < peak <= order.quantity or peak % listing.lot:
        return Reason.INVALID_PEAK, ""
    if peak < (least := max(-(-order.quantity * model.minimum_peak_share // WHOLE), listing.minimum_peak)):
        return Reason.PEAK_TOO_SMALL, str(least)
    if order.quantity < listing.minimum_iceberg:
        return Reason.ICEBERG_TOO_SMALL, str(listing.minimum_iceberg)
    if not _worth_more(security, order, model.minimum_iceberg_value):
        return Reason.ICEBERG_VALUE_TOO_SMALL, price_text(model.minimum_iceberg_value)
    return None


def _range_fault(security: Security, order: Order, confirmed: bool) -> Fault:
    if order.price is None:
        return None
    if (edge := overshoot(order.side, order.price, security.ranges.limit)) is not None:
        return Reason.OUTSIDE_PRICE_LIMIT, price_text(edge)
    if not confirmed and (edge := overshoot(order.side, order.price, security.ranges.dynamic)) is not None:
        return Reason.PRICE_NOT_CONFIRMED, price_text(edge)
    return None
