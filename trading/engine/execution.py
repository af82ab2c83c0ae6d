"""What happens to an order from the moment it is in the book until the market is at rest again."""

from typing import Final

from trading.engine.changes import record
from trading.engine.events import Event, Traded, Woken
from trading.engine.levels import Order
from trading.engine.matching import can_fill, counterparts, delete, has_surplus, match, trigger_stops
from trading.engine.phases import begin_call, move_on
from trading.engine.reasons import Reason
from trading.engine.state import Security, State
from trading.engine.terms import Execution, OrderType, Phase, Side

_UNFILLED: Final = {Execution.IOC: Reason.IOC_UNFILLED, Execution.FOK: Reason.FOK_UNFILLED}
_NO_STOP_ENTERS: Final = frozenset({Phase.BALANCING, Phase.HALTED, Phase.CLOSED})
AT_AUCTION_PRICE: Final = frozenset({Phase.BALANCING, Phase.TRADE_AT_CLOSE})


def execute(state: State, security: Security, order: Order, events: list[Event]) -> None:
    phase, start, stopped = security.status.phase, len(events), False
    if order.level is not None and phase is Phase.CONTINUOUS:
        stopped = _trade_continuously(state, security, order, events)
    elif order.level is not None and phase in AT_AUCTION_PRICE:
        _trade_at_auction_price(state, security, order, events)
    if order.execution in _UNFILLED and order.id in security.book.orders:
        delete(state, security, order, _UNFILLED[order.execution], events)
    follow_trades(state, security, start, stopped, events)
    if phase is Phase.BALANCING and not has_surplus(security):
        move_on(state, security, events, traded=True)


def follow_trades(state: State, security: Security, start: int, stopped: bool, events: list[Event]) -> None:
    """Triggers the stops that the trades from `start` on reach, and interrupts if a corridor was hit."""
    if security.book.stop_count:
        prices = [event.price for event in events[start:] if isinstance(event, Traded)]
        trigger_stops(state, security, prices, events)
    if stopped:
        begin_call(state, security, Phase.VOLATILITY_CALL, state.today.model.volatility_call, events)


def wake_stops(state: State, security: Security, events: list[Event]) -> None:
    """One at a time, and those that they trigger queue behind (XT 13.6.1)."""
    queue = security.book.triggered
    while admitted := [order for order in queue.values() if _may_enter(order, security.status.phase)]:
        for order in admitted:
            if _may_enter(order, security.status.phase):
                record(state, Woken(state.time, security.key, order.id), events)
                execute(state, security, order, events)


def _may_enter(order: Order, phase: Phase) -> bool:
    return phase is Phase.CONTINUOUS if order.price is None else phase not in _NO_STOP_ENTERS


def _trade_continuously(state: State, security: Security, order: Order, events: list[Event]) -> bool:
    limit = order.price
    if order.terms.type is OrderType.MARKET_TO_LIMIT:  # XT 8.12
        limit = security.book.facing[order.side].best_limit
    if order.execution is Execution.FOK and not can_fill(security, order, limit):
        return False
    left, stopped = match(security, order.id, order.side, order.quantity, limit, state.time, events)
    if left < order.quantity:
        security.book.fill(order, order.quantity - left)
    return stopped


def _trade_at_auction_price(state: State, security: Security, order: Order, events: list[Event]) -> None:
    others, left = counterparts(security, order), order.quantity
    if order.execution is Execution.FOK and sum(other.quantity for other in others) < left:
        return
    for other in others:
        size = min(left, other.quantity)
        buy, sell = (order, other) if order.side is Side.BUY else (other, order)
        record(state, Traded(state.time, security.key, security.marks.static, size, buy.id, sell.id), events)
        left -= size
