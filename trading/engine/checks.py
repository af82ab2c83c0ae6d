"""The rules that an order must meet, in the order of `Reason`. Each gives the first fault, or None."""

from typing import Final

from trading.engine.day import IocInCall
from trading.engine.levels import Order
from trading.engine.lifetimes import last_possible_day, stages
from trading.engine.limits import Fault, number_fault
from trading.engine.matching import counterparts
from trading.engine.reasons import Reason
from trading.engine.state import Security, State
from trading.engine.terms import Capacity, Details, Execution, Kind, OrderType, Phase, Restriction, Validity

_IMMEDIATE: Final = (Execution.IOC, Execution.FOK)
_TRADING: Final = frozenset({Phase.CONTINUOUS, Phase.TRADE_AT_CLOSE, Phase.BALANCING})


def access_fault(security: Security, *, surplus: bool = False, queued: bool = False) -> Fault:
    """Whether the book takes requests at all."""
    status = security.status
    if status.phase is Phase.CLOSED:
        return Reason.MARKET_CLOSED, ""
    if status.phase is Phase.HALTED:
        return Reason.HALTED, ""
    if status.frozen and not queued:
        return Reason.FROZEN, ""
    if status.phase is Phase.BALANCING and not surplus:
        return Reason.BALANCING, ""
    return None


def order_fault(
    state: State, security: Security, order: Order, details: Details, *, confirmed: bool, resized: bool = True
) -> Fault:
    return (
        _offer_fault(state, security, order)
        or _type_fault(state, order)
        or _combination_fault(order)
        or _validity_fault(state, order)
        or _details_fault(order, details)
        or number_fault(state, security, order, details.trader, confirmed=confirmed, resized=resized)
        or _phase_fault(state, security, order)
    )


def kinds_of(order: Order) -> list[Kind]:
    terms = order.terms
    if terms.quote:
        return [Kind.QUOTE]
    features = {Kind.ICEBERG: terms.peak, Kind.STOP: terms.stop_price, Kind.STRIKE_MATCH: terms.bound}
    kinds = [Kind(terms.type), *(kind for kind, value in features.items() if value is not None)]
    return [*kinds, Kind.AT_CLOSE] if terms.at_close else kinds


def _offer_fault(state: State, security: Security, order: Order) -> Fault:
    for kind in kinds_of(order):
        if kind not in state.strategies.kinds or kind in security.status.withdrawn:
            return Reason.NOT_OFFERED, kind.value
    if order.terms.restriction not in state.strategies.restrictions:
        return Reason.NOT_OFFERED, order.terms.restriction.value
    return None


def _type_fault(state: State, order: Order) -> Fault:
    terms = order.terms
    if terms.type is OrderType.LIMIT:
        return (Reason.PRICE_MISSING, "") if order.price is None else None
    if order.price is not None:
        return Reason.PRICE_NOT_ALLOWED, ""
    if order.execution in _IMMEDIATE:
        return None
    if terms.type is OrderType.MARKET_TO_LIMIT:
        return Reason.MARKET_TO_LIMIT_CANNOT_REST, ""
    if terms.stop_price is None and not state.strategies.market_orders_rest:
        return Reason.MARKET_ORDER_CANNOT_REST, ""
    return None


def _combination_fault(order: Order) -> Fault:
    terms, restriction = order.terms, order.terms.restriction
    bare_limit = terms.type is OrderType.LIMIT and not order.execution and terms.stop_price is None
    if terms.peak is not None and not (
        bare_limit and terms.bound is None and restriction in (Restriction.NONE, Restriction.MAIN)
    ):
        return Reason.ICEBERG_COMBINATION, ""
    if terms.stop_price is not None and (order.execution or restriction or terms.bound is not None):
        return Reason.STOP_COMBINATION, ""
    if terms.bound is not None and not (
        bare_limit and restriction in (Restriction.NONE, Restriction.CLOSING)
    ):
        return Reason.STRIKE_MATCH_COMBINATION, ""
    if order.execution is Execution.BOC and terms.type is not OrderType.LIMIT:
        return Reason.BOC_NOT_LIMIT, ""
    if restriction is Restriction.SURPLUS and order.execution not in _IMMEDIATE:
        return Reason.SURPLUS_NOT_IMMEDIATE, ""
    return None


def _validity_fault(state: State, order: Order) -> Fault:
    terms, today = order.terms, state.today
    if (terms.validity is Validity.GTD) is (terms.expires is None):
        return Reason.INVALID_EXPIRY, ""
    if terms.expires is not None:
        if terms.expires < today.date:
            return Reason.INVALID_EXPIRY, ""
        if terms.expires > (latest := last_possible_day(order.entered, today)):
            return Reason.VALIDITY_TOO_LONG, latest
    if not terms.persistent and terms.validity is not Validity.DAY and state.strategies.non_persistent_is_day:
        return Reason.NON_PERSISTENT_NOT_DAY, ""
    return None


def _details_fault(order: Order, details: Details) -> Fault:
    if details.capacity is Capacity.AGENT and not details.client:
        return Reason.CLIENT_MISSING, ""
    if order.terms.quote and details.capacity is not Capacity.MARKET_MAKER:
        return Reason.QUOTE_CAPACITY, ""
    return None


def _phase_fault(state: State, security: Security, order: Order) -> Fault:
    phase, terms = security.status.phase, order.terms
    if terms.restriction is Restriction.SURPLUS and phase is not Phase.BALANCING:
        return Reason.SURPLUS_OUTSIDE_BALANCING, ""
    if order.execution in _IMMEDIATE:
        refused = phase not in _TRADING and state.strategies.ioc_in_call is IocInCall.REJECT
        if not refused or order.id in security.book.triggered:  # a stop-market order waits (XT 9.1.1.2)
            return None
        return Reason.IOC_OUTSIDE_CONTINUOUS, "fok" if order.execution is Execution.FOK else ""
    if order.execution is Execution.BOC:
        if phase not in _TRADING:
            return Reason.BOC_OUTSIDE_CONTINUOUS, ""
        if _would_trade(security, order):
            return Reason.BOC_WOULD_TRADE, ""
    if phase is Phase.POST_TRADING and terms.validity is Validity.DAY:
        return Reason.QUOTE_IN_POST_TRADING if terms.quote else Reason.DAY_ORDER_IN_POST_TRADING, ""
    return None


def _would_trade(security: Security, order: Order) -> bool:
    if security.status.stage not in stages(order.terms):
        return False
    if security.status.phase is Phase.CONTINUOUS:
        return next(security.book.facing[order.side].up_to(order.price), None) is not None
    return bool(counterparts(security, order))
