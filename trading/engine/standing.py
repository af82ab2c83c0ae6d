"""What the security list tells the engine: listing, amendment, halts and delisting."""

from trading.engine.changes import record
from trading.engine.checks import kinds_of
from trading.engine.commands import Amend, Halt, ListSecurity, Resume, Withdraw
from trading.engine.events import Amended, Delisted, Event, HaltChanged, Listed, Withdrawn
from trading.engine.execution import wake_stops
from trading.engine.limits import Fault
from trading.engine.phases import begin, delete_all, reopen
from trading.engine.reasons import Reason
from trading.engine.state import Security, State
from trading.engine.terms import HIGHEST_PRICE, WHOLE_MARKET, Phase
from trading.engine.ticks import is_tick_table


def list_security(state: State, new: ListSecurity, events: list[Event]) -> Fault:
    if new.security in state.securities:
        return Reason.ALREADY_LISTED, ""
    if new.security == WHOLE_MARKET or not 0 < new.price <= HIGHEST_PRICE:
        return Reason.INVALID_LISTING, ""
    if fault := _terms_fault(new):
        return fault
    terms = (
        new.tick,
        new.lot,
        new.face_value,
        new.currency,
        new.ticks,
        new.minimum_peak,
        new.minimum_iceberg,
    )
    record(state, Listed(state.time, new.security, new.price, *terms), events)
    if state.day is not None and (phase := state.day.phase_at(state.time, new.security)) is not Phase.CLOSED:
        begin(state, state.securities[new.security], Phase.HALTED if state.halts else phase, events)
    return None


def amend(state: State, security: Security, new: Amend, events: list[Event]) -> Fault:
    if fault := _terms_fault(new):
        return fault
    old = security.listing
    new_tick = (new.tick, new.ticks) != (old.tick, old.ticks)  # XB III 12
    new_unit = (new.lot, new.face_value, new.currency) != (old.lot, old.face_value, old.currency)  # 12.1
    if new_tick or (new_unit and not new.keep_orders):
        delete_all(state, security, security.book.orders.values(), Reason.TERMS_CHANGED, events)
    terms = (
        new.tick,
        new.lot,
        new.face_value,
        new.currency,
        new.ticks,
        new.minimum_peak,
        new.minimum_iceberg,
    )
    record(state, Amended(state.time, security.key, *terms), events)
    return None


def _terms_fault(terms: ListSecurity | Amend) -> Fault:
    if min(terms.tick, terms.lot, terms.face_value) <= 0:
        return Reason.INVALID_LISTING, ""
    return None if is_tick_table(terms.ticks) else (Reason.INVALID_TICK_TABLE, "")


def withdraw(state: State, security: Security, command: Withdraw, events: list[Event]) -> None:
    kinds = set(command.kinds)
    orders = [order for order in security.book.orders.values() if kinds.intersection(kinds_of(order))]
    delete_all(state, security, orders, Reason.TYPE_WITHDRAWN, events)  # XB III 12
    record(state, Withdrawn(state.time, security.key, command.kinds), events)


def delist(state: State, security: Security, events: list[Event]) -> None:
    delete_all(state, security, security.book.orders.values(), Reason.DELISTED, events)  # XB II 13.10
    if security.status.phase is not Phase.CLOSED:
        begin(state, security, Phase.CLOSED, events)
    record(state, Delisted(state.time, security.key), events)


def halt_or_resume(state: State, command: Halt | Resume, events: list[Event]) -> Fault:
    if command.security == WHOLE_MARKET:
        held, securities = state.halts, list(state.securities.values())
    elif security := state.securities.get(command.security):
        held, securities = security.status.halts, [security]
    else:
        return Reason.UNKNOWN_SECURITY, ""
    halted = isinstance(command, Halt)
    if halted is (command.kind in held):
        return Reason.HALTED if halted else Reason.NOT_HALTED, ""
    record(state, HaltChanged(state.time, command.security, halted, command.kind), events)
    for security in securities:
        if halted:
            _stop(state, security, events)
        elif security.status.phase is Phase.HALTED and not state.is_halted(security):
            reopen(state, security, events)
            wake_stops(state, security, events)
    return None


def _stop(state: State, security: Security, events: list[Event]) -> None:
    doomed = [  # XB III 11.2.4, XT 11.2.5
        order
        for order in security.book.orders.values()
        if state.strategies.halt_deletes_all or not order.terms.persistent
    ]
    delete_all(state, security, doomed, Reason.DELETED_BY_HALT, events)
    if security.status.phase not in (Phase.CLOSED, Phase.HALTED):
        begin(state, security, Phase.HALTED, events)
