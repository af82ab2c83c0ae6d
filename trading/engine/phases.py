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
    cancel_pending(state, security, events)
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
        if due := [(start, end) for start, end in security.auctions if start <= time < end]:
            start, end = due[0]
            length = max(end - time, day.model.volatility_call if start < time else 0)
            begin_call(state, security, Phase.INTRADAY_CALL, length, events)
        else:
            begin(state, security, Phase.CONTINUOUS, events)
    else:
        least = day.model.volatility_call if schedule.closing_call < time else 0
        _begin_closing_call(state, security, least, events)


def _begin_closing_call(state: State, security: Security, least: int, events: list[Event]) -> None:
    """It lasts at least this long, and is left out if the close could then come before its auction."""
    schedule = state.today.schedule
    if schedule.closing_call == schedule.closing_auction:
        end_trading(state, security, events)
    elif state.time + least <= schedule.closing_auction:
        begin(state, security, Phase.CLOSING_CALL, events)
    elif state.time + least + schedule.random_end < schedule.close:
        begin_call(state, security, Phase.CLOSING_CALL, least, events)
    else:
        end_trading(state, security, events)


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
    for order_id, reason in security.pending.items():
        if order := security.book.orders.get(order_id):
            delete(state, security, order, reason, events)


def reopen(state: State, security: Security, events: list[Event]) -> None:
    """After a halt, trading resumes through an auction, or in post-trading (XB III 19.8, XT 20.8)."""
    day = state.today
    until = max(state.time + day.model.reopening_pre_trading, day.schedule.opening_call)
    if state.time >= day.schedule.closing_auction:
        end_trading(state, security, events)
    elif state.time < until:
        begin(state, security, Phase.PRE_TRADING, events, until)
    else:
        begin_reopening_call(state, security, events)


def begin_reopening_call(state: State, security: Security, events: list[Event]) -> None:
    """It lasts its whole length, and at least to the end of the scheduled call that it stands for."""
    day, time = state.today, state.time
    schedule, length = day.schedule, day.model.reopening_call
    resumed = time - day.model.reopening_pre_trading
    if time < schedule.opening_call:  # staff have put it off since
        begin(state, security, Phase.PRE_TRADING, events)
    elif time >= schedule.closing_call:
        _begin_closing_call(state, security, length, events)
    elif time + length <= schedule.continuous:
        begin(state, security, Phase.OPENING_CALL, events)
    elif resumed < schedule.continuous:
        begin_call(state, security, Phase.OPENING_CALL, length, events)
    else:
        # It stands in for an intraday auction that is due, so it cannot end sooner (XB III 15.3.26).
        until = max([time + length, *(end for start, end in security.auctions if start <= time)])
        until = min(day.with_random_end(until, security.key), schedule.closing_call)
        begin(state, security, Phase.INTRADAY_CALL, events, until)
