"""The course of a trading day (XB III par. 1)."""

from typing import Final

from trading.engine.commands import StartDay
from trading.engine.day import TradingDay
from trading.engine.events import DayStarted, Deleted, Event, PhaseChanged
from trading.engine.matching import run_auction
from trading.engine.reasons import Reason
from trading.engine.state import Security, State
from trading.engine.terms import CALLS, Phase

_NEXT: Final = {
    Phase.CLOSED: Phase.PRE_TRADING,
    Phase.PRE_TRADING: Phase.OPENING_CALL,
    Phase.OPENING_CALL: Phase.CONTINUOUS,
    Phase.INTRADAY_CALL: Phase.CONTINUOUS,
    Phase.CONTINUOUS: Phase.CLOSING_CALL,
    Phase.CLOSING_CALL: Phase.POST_TRADING,
    Phase.POST_TRADING: Phase.CLOSED,
    Phase.HALTED: Phase.CLOSED,
}


def fire_timers(state: State, until: int, events: list[Event]) -> None:
    """Ends each phase that is due, at its own time."""
    while state.next_due is not None and state.next_due <= until:
        state.time = max(state.time, state.next_due)
        _end_phase(state, state.first_due(), events)


def start_day(state: State, command: StartDay, events: list[Event]) -> None:
    while state.next_due is not None:
        fire_timers(state, state.next_due, events)
    state.start_day(command.day)
    events.append(DayStarted(state.time, command.day))
    # A day that is started late catches up at once.
    fire_timers(state, state.time, events)


def begin(
    state: State, security: Security, phase: Phase, events: list[Event], until: int | None = None
) -> None:
    state.set_phase(security, phase, until)
    events.append(PhaseChanged(state.time, security.key, phase, until))


def reopen(state: State, security: Security, events: list[Event]) -> None:
    """After a halt, trading resumes through an auction, or in post-trading (XB III 19.8, XT 20.8)."""
    day = state.today
    until = max(state.time + day.model.reopening_pre_trading, day.schedule.opening_call)
    if state.time < until < day.schedule.closing_auction:
        begin(state, security, Phase.PRE_TRADING, events, until)
    else:
        _begin_call(state, security, events)


def delete_orders(security: Security, reason: Reason, time: int, events: list[Event]) -> None:
    for order in list(security.book):
        security.book.remove(order)
        events.append(Deleted(time, security.key, order.id, order.quantity, reason))


def scheduled_phase(day: TradingDay | None, security: str, time: int) -> Phase:
    if day is None or time < day.schedule.pre_trading:
        return Phase.CLOSED
    phase = Phase.PRE_TRADING
    while (end := day.end_of(phase, security)) is not None and end <= time:
        phase = _NEXT[phase]
    return phase


def _end_phase(state: State, security: Security, events: list[Event]) -> None:
    phase, schedule = security.phase, state.today.schedule
    if phase is Phase.CLOSED and security.halted:
        begin(state, security, Phase.HALTED, events)
    elif phase is Phase.PRE_TRADING and security.due != schedule.opening_call:
        _begin_call(state, security, events)
    elif phase is Phase.INTRADAY_CALL and state.time >= schedule.closing_call:
        begin(state, security, Phase.CLOSING_CALL, events)
    else:
        if phase in CALLS:
            run_auction(security, state.today.model.strategies.auction_rule, state.time, events)
        elif _NEXT[phase] is Phase.CLOSED:
            delete_orders(security, Reason.EXPIRED, state.time, events)
        begin(state, security, _NEXT[phase], events)


def _begin_call(state: State, security: Security, events: list[Event]) -> None:
    """The call that follows a halt: a scheduled one if it leaves time enough, else one of its own."""
    day = state.today
    phase = scheduled_phase(day, security.key, state.time)
    until = state.time + day.model.reopening_call
    if phase is Phase.CONTINUOUS or (phase is Phase.OPENING_CALL and until > day.schedule.continuous):
        until = min(day.with_random_end(until, security.key), day.schedule.closing_call)
        begin(state, security, Phase.INTRADAY_CALL, events, until)
    else:
        begin(state, security, phase, events)
