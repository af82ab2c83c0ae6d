"""What the engine reports. The events alone are enough to rebuild its state."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from trading.engine.day import TradingDay
from trading.engine.reasons import Reason, gettext_noop, sentence
from trading.engine.terms import Execution, Phase, Side


@dataclass(slots=True)
class DayStarted:
    time: int
    day: TradingDay


@dataclass(slots=True)
class Listed:
    time: int
    security: str
    price: int
    tick: int
    lot: int
    face_value: int
    currency: str


@dataclass(slots=True)
class Amended:
    time: int
    security: str
    tick: int
    lot: int
    face_value: int
    currency: str

    def applied_to(self, listing: Listed) -> Listed:
        return replace(
            listing, tick=self.tick, lot=self.lot, face_value=self.face_value, currency=self.currency
        )


@dataclass(slots=True)
class HaltChanged:
    """A halt lasts through nights and holidays, until it is lifted."""

    time: int
    security: str
    halted: bool


@dataclass(slots=True)
class Delisted:
    time: int
    security: str


@dataclass(slots=True)
class PhaseChanged:
    time: int
    security: str
    phase: Phase
    until: int | None = None  # where the schedule does not say; it gives away a random end


@dataclass(slots=True)
class Accepted:
    time: int
    security: str
    id: str
    member: str
    side: Side
    quantity: int
    price: int
    execution: Execution = Execution.NONE


@dataclass(slots=True)
class Rejected:
    time: int
    security: str
    id: str  # empty for a listing
    reason: Reason
    clause: str  # empty where no rule of the market is the cause
    detail: str = ""  # the tick, lot, limit or feature that the reason's sentence names


@dataclass(slots=True)
class Traded:
    time: int
    security: str
    price: int
    quantity: int
    buy: str
    sell: str
    auction: bool = False


@dataclass(slots=True)
class Deleted:
    time: int
    security: str
    id: str
    quantity: int  # what was still open
    reason: Reason


Event = (
    DayStarted
    | Listed
    | Amended
    | HaltChanged
    | Delisted
    | PhaseChanged
    | Accepted
    | Rejected
    | Traded
    | Deleted
)


def explain(event: Rejected | Deleted, translate: Callable[[str], str] = gettext_noop) -> str:
    """The event's reason as a finished sentence."""
    return sentence(event.reason, event.detail if isinstance(event, Rejected) else "", translate)
