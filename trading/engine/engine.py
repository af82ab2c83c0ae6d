from collections.abc import Iterable, KeysView
from typing import assert_never

from trading.engine import orders, phases, recovery, standing
from trading.engine.codec import Json
from trading.engine.commands import (
    Amend,
    CancelOrder,
    Clock,
    Command,
    Delist,
    Halt,
    ListSecurity,
    NewOrder,
    Refuse,
    Resume,
    StartDay,
)
from trading.engine.events import Event, Listed
from trading.engine.invariants import check_state
from trading.engine.state import State
from trading.engine.view import BookView, book_view


class Engine:
    """One market. The same commands always give the same events."""

    def __init__(self) -> None:
        self._state = State()

    @classmethod
    def restore(cls, snapshot: Json | None, events: Iterable[Event] = ()) -> "Engine":
        """The engine that took the snapshot and then reported these events, for whole commands."""
        engine = cls()
        if snapshot is not None:
            engine._state = recovery.load(snapshot)
        for event in events:
            recovery.apply(engine._state, event)
        return engine

    def handle(self, command: Command) -> list[Event]:
        """Fires the timers that are due, then acts. A command from the past acts at the engine's time."""
        state = self._state
        events: list[Event] = []
        if isinstance(command, StartDay) and state.day is not None and command.day.date <= state.day.date:
            raise ValueError(f"Cannot start {command.day.date}: {state.day.date} has already started.")
        if state.next_due is not None and state.next_due <= command.time:
            phases.fire_timers(state, command.time, events)
        if isinstance(command, Clock):
            return events
        if command.time > state.time:
            state.time = command.time

        if isinstance(command, NewOrder):
            orders.enter(state, command, events)
        elif isinstance(command, CancelOrder):
            orders.cancel(state, command, events)
        elif isinstance(command, Refuse):
            events.append(orders.rejection(state, command, command.reason, command.detail))
        elif isinstance(command, ListSecurity):
            standing.list_security(state, command, events)
        elif isinstance(command, Amend | Halt | Resume | Delist):
            standing.change(state, command, events)
        elif isinstance(command, StartDay):
            phases.start_day(state, command, events)
        else:
            assert_never(command)
        return events

    @property
    def day(self) -> str | None:
        """The day last started, as an ISO date."""
        return None if self._state.day is None else self._state.day.date

    @property
    def time(self) -> int:
        """The time of the last event. A command that gives no event changes nothing, not even this."""
        return self._state.time

    @property
    def next_due(self) -> int | None:
        """When the next timer fires. It may be a call's random end, which members must not learn."""
        return self._state.next_due

    @property
    def securities(self) -> KeysView[str]:
        return self._state.securities.keys()

    def listing(self, security: str) -> Listed:
        """Its terms as last amended."""
        return self._state.securities[security].listing

    def is_halted(self, security: str) -> bool:
        return self._state.securities[security].halted

    def view(self, security: str, levels: int = 20) -> BookView:
        return book_view(self._state, security, levels)

    def snapshot(self) -> Json:
        return recovery.save(self._state)

    def check(self) -> None:
        check_state(self._state)
