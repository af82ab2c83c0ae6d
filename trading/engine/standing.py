"""What the security list tells the engine: listing, amendment, halt, resumption and delisting."""

from trading.engine.commands import Amend, Delist, Halt, ListSecurity, Resume
from trading.engine.events import Amended, Delisted, Event, HaltChanged, Listed, Rejected
from trading.engine.phases import begin, delete_orders, reopen, scheduled_phase
from trading.engine.reasons import Reason
from trading.engine.state import Security, State
from trading.engine.terms import Phase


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
    if (phase := scheduled_phase(state.day, key, time)) is not Phase.CLOSED:
        begin(state, security, phase, events)


def change(state: State, command: Amend | Halt | Resume | Delist, events: list[Event]) -> None:
    security = state.securities.get(command.security)
    if security is None:
        events.append(Rejected(state.time, command.security, "", Reason.UNKNOWN_SECURITY, ""))
    elif isinstance(command, Amend):
        _amend(state, security, command, events)
    elif isinstance(command, Delist):
        _delist(state, security, events)
    elif isinstance(command, Halt) is security.halted:
        reason = Reason.HALTED if security.halted else Reason.NOT_HALTED
        events.append(Rejected(state.time, security.key, "", reason, ""))
    else:
        _set_halted(state, security, not security.halted, events)


def _set_halted(state: State, security: Security, halted: bool, events: list[Event]) -> None:
    security.halted = halted
    events.append(HaltChanged(state.time, security.key, halted))
    if security.phase is Phase.CLOSED:
        return
    if not halted:
        reopen(state, security, events)
        return
    if (
        state.today.model.strategies.halt_deletes_all
    ):  # XB III 11.2.4; elsewhere persistent orders survive (XT 11.2.5)
        delete_orders(security, Reason.DELETED_BY_HALT, state.time, events)
    begin(state, security, Phase.HALTED, events)


def _amend(state: State, security: Security, command: Amend, events: list[Event]) -> None:
    if min(command.tick, command.lot, command.face_value) <= 0:
        events.append(Rejected(state.time, security.key, "", Reason.INVALID_LISTING, ""))
        return
    amended = Amended(
        state.time, security.key, command.tick, command.lot, command.face_value, command.currency
    )
    if amended.applied_to(security.listing) != security.listing:  # XB III 12, 12.1
        delete_orders(security, Reason.TERMS_CHANGED, state.time, events)
    security.listing = amended.applied_to(security.listing)
    events.append(amended)


def _delist(state: State, security: Security, events: list[Event]) -> None:
    delete_orders(security, Reason.DELISTED, state.time, events)  # XB II 13.10
    if security.phase is not Phase.CLOSED:
        begin(state, security, Phase.CLOSED, events)
    state.remove_security(security)
    events.append(Delisted(state.time, security.key))
