"""What the engine can be asked.

Commands and events are never changed once made. They are not `frozen`, because a frozen dataclass is
several times slower to build. A new field needs a default, so that stored records stay readable.
"""

from dataclasses import dataclass

from trading.engine.day import TradingDay
from trading.engine.reasons import Reason
from trading.engine.terms import Execution, Side


@dataclass(slots=True)
class StartDay:
    time: int
    day: TradingDay


@dataclass(slots=True)
class Clock:
    time: int


@dataclass(slots=True)
class ListSecurity:
    time: int
    security: str
    price: int  # the registration price
    tick: int
    lot: int
    face_value: int  # in units of 0.0001, like a price
    currency: str


@dataclass(slots=True)
class Amend:
    time: int
    security: str
    tick: int
    lot: int
    face_value: int
    currency: str


@dataclass(slots=True)
class Halt:
    time: int
    security: str


@dataclass(slots=True)
class Resume:
    time: int
    security: str


@dataclass(slots=True)
class Delist:
    time: int
    security: str


@dataclass(slots=True)
class NewOrder:
    time: int
    security: str
    id: str
    member: str
    side: Side
    quantity: int
    price: int
    execution: Execution = Execution.NONE


@dataclass(slots=True)
class CancelOrder:
    time: int
    security: str
    id: str
    member: str


@dataclass(slots=True)
class Refuse:
    """A request that no other command can express. It is rejected in its turn, with the market's clause."""

    time: int
    security: str
    id: str
    reason: Reason
    detail: str = ""


Command = StartDay | Clock | ListSecurity | Amend | Halt | Resume | Delist | NewOrder | CancelOrder | Refuse
