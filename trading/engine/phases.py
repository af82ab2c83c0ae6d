"""The course of a trading day (XB III par. 1)."""

from typing import Final

from trading.engine.commands import ListSecurity, StartDay
from trading.engine.day import TradingDay
from trading.engine.events import DayStarted, Deleted, Event, Listed, PhaseChanged, Rejected
from trading.engine.matching import run_auction
from trading.engine.reasons import Reason
from trading.engine.state import Security, State
from trading.engine.terms import CALLS, Phase

_NEXT: Final = {
    Phase.CLOSED: Phase.PRE_TRADING,
    Phase.PRE_TRADING: Phase.OPENING_CALL,
    Phase.OPENING_CALL: Phase.CONTINUOUS,
    Phase.CONTINUOUS: Phase.CLOSING_CALL,
    Phase.CLOSING_CALL: Phase.POST_TRADING,
    Phase.POST_TRADING: Phase.CLOSED,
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


def list_security(state: State, command: ListSecurity, events: list[Event]) -> None:
    time, key = state.time, command.security
    if key in state.securities:
        events.append(Rejected(time, key, "", Reason.ALREADY_LISTED, ""))
        return
    if min(command.price, command.tick, command.lot, command.face_value) <= 0:
        events.append(Rejected(time, key, "", Reason.INVALID_LISTING, ""))
        return
    listing = Listed(
        time, key, command.price, command.tick, command.lot, command.face_value, command.currency
    )
    security = state.add_security(listing)
    events.append(listing)
    if (phase := _phase_at(state.day, key, time)) is not Phase.CLOSED:
        _begin(state, security, phase, events)


def _end_phase(state: State, security: Security, events: list[Event]) -> None:
    if security.phase in CALLS:
        run_auction(security, state.today.model.auction_rule, state.time, events)
    elif security.phase is Phase.POST_TRADING:
        _expire_orders(security, state.time, events)
    _begin(state, security, _NEXT[security.phase], events)


def _begin(state: State, security: Security, phase: Phase, events: list[Event]) -> None:
    state.set_phase(security, phase)
    events.append(PhaseChanged(state.time, security.key, phase))


def _expire_orders(security: Security, time: int, events: list[Event]) -> None:
    for order in list(security.book):
        security.book.remove(order)
        events.append(Deleted(time, security.key, order.id, order.quantity, Reason.EXPIRED))


def _phase_at(day: TradingDay | None, security: str, time: int) -> Phase:
    if day is None or time < day.schedule.pre_trading:
        return Phase.CLOSED
    phase = Phase.PRE_TRADING
    while (end := day.end_of(phase, security)) is not None and end <= time:
        phase = _NEXT[phase]
    return phase
