"""One pass over a day's recorded events, shared by every measure and detector. Needs no database."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

from trading.engine import Event
from trading.engine.changes import apply
from trading.engine.levels import Order
from trading.engine.state import State

E = TypeVar("E", bound=Event)
Entry = tuple[int, Sequence[Event]]  # a journal entry's sequence, and what its one command caused


class Walk:
    """Rebuilds the engine's state without matching again. Listeners only read it."""

    def __init__(self, state: State | None = None) -> None:
        self.state = state or State()
        self.sequence = 0  # of the entry in hand
        self.events: Sequence[Event] = ()  # all of that entry's
        self._before: dict[type, list[Callable[[Any], None]]] = defaultdict(list)
        self._after: list[Callable[[Sequence[Event]], None]] = []

    def before(self, kind: type[E], listener: Callable[[E], None]) -> None:
        """It sees the state just before each such event, so a deleted or filled order is still there."""
        self._before[kind].append(listener)

    def after_entry(self, listener: Callable[[Sequence[Event]], None]) -> None:
        self._after.append(listener)

    def order(self, security: str, key: str) -> Order:
        return self.state.securities[security].book.orders[key]

    def run(self, entries: Iterable[Entry]) -> None:
        """It can be called again with later entries."""
        state, before, after = self.state, self._before, self._after
        for self.sequence, self.events in entries:
            for event in self.events:
                for listener in before[type(event)]:
                    listener(event)
                apply(state, event)
            for summariser in after:
                summariser(self.events)
