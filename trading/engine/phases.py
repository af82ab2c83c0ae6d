"""Entering a phase, and which phase comes next (XB III par. 1, 15.3)."""

from collections.abc import Iterable

from trading.engine.changes import record
from trading.engine.events import Event, PhaseChanged, Slept, Woken
from trading.engine.levels import Order
from trading.engine.lifetimes import last_day, stages
from trading.engine.matching import breaks_price_limit, delete
from trading.engine.reasons import Reason
from trading.engine.state import Security, State
from trading.engine.terms import CALLS, Execution, Kind, Phase


def begin(
    state: State, security: Security, phase: Phase, events: list[Event], until: int | None = None
) -> None:
    record(state, PhaseChanged(state.time, security.key, phase, until), events)
    book = security.book
    if phase in CALLS:
        passive = [order for order in book.watched.values() if order.execution is Execution.BOC]
        delete_all(state, security, passive, Reason.BOC_IN_CALL, events)
    sleep_or_wake(state, security, book.watched.values(), events)


def begin_call(state: State, security: Security, phase: Phase, length: int, events: list[Event]) -> None:
    begin(state, security, phase, events, state.today.with_random_end(state.time + length, security.key))


def sleep_or_wake(state: State, security: Security, orders: Iterable[Order], events: list[Event]) -> None:
    stage = security.status.stage
    misplaced = [order for order in orders if (order.level is None) is (stage in stages(order.terms))]
    for order in security.book.in_book_order(misplaced):
        if order.level is None:
            keeps_priority = state.strategies.waking_keeps_priority
            record(state, Woken(state.time, security.key, order.id, keeps_priority), events)
        else:
            record(state, Slept(state.time, security.key, order.id), events)
    security.book.settle()


def delete_all(
    state: State, security: Security, orders: Iterable[Order], reason: Reason, events: list[Event]
) -> None:
    for order in security.book.in_book_order(orders):
        delete(state, security, order, reason, events)


def open_day(state: State, security: Security, events: list[Event]) -> None:
    today, book = state.today, security.book
    for order in book.in_book_order(book.orders.values()):
        if last_day(order.terms, order.entered, today) < today.date:
            delete(state, security, order, Reason.EXPIRED, events)
        elif not order.terms.stop_price and breaks_price_limit(security, order):  # XT 11.4.1
            delete(state, security, order, Reason.PRICE_LIMIT_BROKEN, events)
    if state.is_halted(security):
        begin(state, security, Phase.HALTED, events)
    elif today.schedule.pre_trading < today.schedule.opening_call:
        begin(state, security, Phase.PRE_TRADING, events)
    else:
        begin(state, security, Phase.OPENING_CALL, events)


def move_on(state: State, security: Security, events: list[Event], *, traded: bool = False) -> None:
    """To whatever is due after continuous trading, an auction or its balancing."""
    day, time = state.today, state.time
    schedule = day.schedule
    if security.status.stage is Phase.CLOSING_CALL:
        if traded and time < schedule.post_trading and Kind.AT_CLOSE in state.strategies.kinds:
            begin(state, security, Phase.TRADE_AT_CLOSE, events)
        else:
            end_trading(state, security, events)
    elif time < schedule.closing_call:
        if ends := [end for start, end in security.auctions if start <= time < end]:
            begin(state, security, Phase.INTRADAY_CALL, events, day.with_random_end(ends[0], security.key))
        else:
            begin(state, security, Phase.CONTINUOUS, events)
    elif schedule.closing_call == schedule.closing_auction:
        end_trading(state, security, events)
    elif time < schedule.closing_auction:
        begin(state, security, Phase.CLOSING_CALL, events)
    else:
        begin_call(state, security, Phase.CLOSING_CALL, day.model.volatility_call, events)


def end_trading(state: State, security: Security, events: list[Event]) -> None:
    if state.time < state.today.schedule.close:
        begin(state, security, Phase.POST_TRADING, events)
    else:
        close_day(state, security, events)


def close_day(state: State, security: Security, events: list[Event]) -> None:
    cancel_pending(state, security, events)
    today, orders = state.today, security.book.orders.values()
    expired = [order for order in orders if last_day(order.terms, order.entered, today) <= today.date]
    delete_all(state, security, expired, Reason.EXPIRED, events)
    begin(state, security, Phase.CLOSED, events)


def cancel_pending(state: State, security: Security, events: list[Event]) -> None:
    for order_id in security.pending:
        if order := security.book.orders.get(order_id):
            delete(state, security, order, Reason.CANCELLED, events)


def reopen(state: State, security: Security, events: list[Event]) -> None:
    """After a halt, trading resumes through an auction, or in post-trading (XB III 19.8, XT 20.8)."""
    day = state.today
    until = max(state.time + day.model.reopening_pre_trading, day.schedule.opening_call)
    if state.time < until < day.schedule.closing_auction:
        begin(state, security, Phase.PRE_TRADING, events, until)
    else:
        begin_reopening_call(state, security, events)


def begin_reopening_call(state: State, security: Security, events: list[Event]) -> None:
    """A scheduled call if it leaves time enough, else one of its own."""
    day = state.today
    phase = day.phase_at(state.time, security.key)
    until = state.time + day.model.reopening_call
    if phase is Phase.CONTINUOUS or (phase is Phase.OPENING_CALL and until > day.schedule.continuous):
        # It stands in for an intraday auction that is due, so it cannot end sooner (XB III 15.3.26).
        until = max([until, *(end for start, end in security.auctions if start <= state.time)])
        until = min(day.with_random_end(until, security.key), day.schedule.closing_call)
        begin(state, security, Phase.INTRADAY_CALL, events, until)
    else:
        begin(state, security, phase, events)
