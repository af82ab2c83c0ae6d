"""Ending each phase when it is due, and each call in its auction (XB III 15.3, 16)."""

from trading.engine import phases
from trading.engine.auction_price import auction_table
from trading.engine.auction_table import AuctionTable
from trading.engine.changes import record
from trading.engine.commands import StartDay
from trading.engine.events import DayStarted, Event
from trading.engine.execution import wake_stops
from trading.engine.marks import around
from trading.engine.matching import has_surplus, run_auction
from trading.engine.state import Security, State
from trading.engine.terms import CALLS, SCHEDULED_CALLS, Phase


def fire_timers(state: State, until: int, events: list[Event]) -> None:
    """Ends each phase that is due, at its own time."""
    while state.next_due is not None and state.next_due <= until:
        state.time = max(state.time, state.next_due)
        security = state.first_due()
        _end_phase(state, security, events)
        wake_stops(state, security, events)


def start_day(state: State, command: StartDay, events: list[Event]) -> None:
    while state.next_due is not None:
        fire_timers(state, state.next_due, events)
    record(state, DayStarted(state.time, command.day), events)


def finish_call(state: State, security: Security, table: AuctionTable | None, events: list[Event]) -> None:
    if table is not None:
        run_auction(state, security, table, events)
    phases.cancel_pending(state, security, events)
    balancing = state.today.model.balancing
    if table is not None and balancing and security.status.stage in SCHEDULED_CALLS and has_surplus(security):
        phases.begin(state, security, Phase.BALANCING, events, state.time + balancing)  # XT 15.3.23
    else:
        phases.move_on(state, security, events, traded=table is not None)


def _end_phase(state: State, security: Security, events: list[Event]) -> None:
    status, schedule = security.status, state.today.schedule
    phase, overtaken = status.phase, state.time >= schedule.closing_call
    if phase is Phase.CLOSED:
        phases.open_day(state, security, events)
    elif phase in SCHEDULED_CALLS and status.until is None:
        _end_call(state, security, events)
    elif (security.due or 0) >= schedule.close:
        phases.close_day(state, security, events)
    elif phase is Phase.PRE_TRADING and status.until in (None, schedule.opening_call):
        phases.begin(state, security, Phase.OPENING_CALL, events)
    elif phase is Phase.PRE_TRADING:
        phases.begin_reopening_call(state, security, events)
    elif phase in CALLS and (status.stage is Phase.CLOSING_CALL or not overtaken):
        _end_call(state, security, events)
    elif phase is Phase.TRADE_AT_CLOSE:
        phases.end_trading(state, security, events)
    else:
        phases.move_on(state, security, events, traded=phase is Phase.BALANCING)


def _end_call(state: State, security: Security, events: list[Event]) -> None:
    model, ranges, table = state.today.model, security.ranges, auction_table(state, security)
    if table is not None and security.status.phase is Phase.VOLATILITY_CALL:
        low, high = around(security.marks.reference, ranges.dynamic_share * model.extended_corridor)
        if not low <= table.price <= high:  # XB III 16.23
            phases.begin(state, security, Phase.EXTENDED_VOLATILITY, events)
            return
    elif table is not None and not ranges.low <= table.price <= ranges.high:  # XB III 16.30
        phases.begin_call(state, security, Phase.VOLATILITY_CALL, model.auction_extension, events)
        return
    finish_call(state, security, table, events)
