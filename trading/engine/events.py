"""What the engine reports. The events alone are enough to rebuild its state.

*Book order*, in which several orders are deleted, put to sleep or woken: buys, then sells; each by limit
(none first), then time priority, whether or not the order is in sight.

*Matching* an order gives: `Traded` for each resting order or peak that it meets; `Deleted` for a rest that
cannot stay; `Triggered` for each stop that those trades reach, followed at once by `Deleted` if it was
carried over and breaks the price limit; a change of phase, if it hit a corridor or took the last surplus.
Then each triggered stop that the phase admits gives `Woken` and its own matching.

*An auction* that trades gives `AuctionHeld`, its `Traded`, then `Triggered`. One that cannot gives nothing.

*A change of phase* gives `Deleted` for each pending cancellation; `PhaseChanged`; in a call, `Deleted` for
book-or-cancel orders; `Slept` or `Woken` for each restricted order concerned, in one pass; then the triggered
stops as above. Stop-limits wait out balancing and halts, and stop-markets wait for continuous trading. Before
the day's first `PhaseChanged` come `Deleted` for orders that expired on a day off or break the price limit,
in one pass; before its last, pending cancellations and then expiries. Timers due at the same moment fire in
order of security name.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from trading.engine.day import Schedule, TradingDay
from trading.engine.frequent import Accepted as Accepted
from trading.engine.frequent import Deleted as Deleted
from trading.engine.frequent import Traded as Traded
from trading.engine.reasons import Reason, gettext_noop, sentence
from trading.engine.terms import (
    AuctionRow,
    Details,
    Execution,
    Ground,
    HaltKind,
    Kind,
    Phase,
    PriceRule,
    Terms,
    TickBand,
)


@dataclass(slots=True)
class Modified:
    """The order as it now stands."""

    time: int
    security: str
    id: str
    quantity: int  # open
    price: int | None
    execution: Execution
    terms: Terms
    keeps_priority: bool
    details: Details | None = None  # None if they stay as they were


@dataclass(slots=True)
class Rejected:
    time: int
    security: str  # empty for a command to the whole market
    id: str  # empty for a command of staff
    reason: Reason
    clause: str  # empty where no rule of the market is the cause
    detail: str = ""  # the tick, lot, limit or feature that the reason's sentence names


@dataclass(slots=True)
class Triggered:
    """The order loses its stop price, becomes IOC if it is a market order, and queues to be woken."""

    time: int
    security: str
    id: str


@dataclass(slots=True)
class Woken:
    """A triggered stop, or a restricted order whose phase has come, enters the book."""

    time: int
    security: str
    id: str
    keeps_priority: bool = False  # true only of a restricted order on Xtend and BÉTa


@dataclass(slots=True)
class Slept:
    time: int
    security: str
    id: str


@dataclass(slots=True)
class CancelPending:
    time: int
    security: str
    id: str
    reason: Reason = Reason.CANCELLED  # of the deletion to come


@dataclass(slots=True)
class AuctionHeld:
    time: int
    security: str
    price: int
    quantity: int
    rule: PriceRule
    clause: str
    # The auction price and each limit price at which something could trade, lowest first.
    table: tuple[AuctionRow, ...] = field(default=(), compare=False)


@dataclass(slots=True)
class PhaseChanged:
    """`until` is set where the schedule does not say, and gives away a random end. The closing call may
    cut such a call short, and the close any phase."""

    time: int
    security: str
    phase: Phase
    until: int | None = None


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
    ticks: tuple[TickBand, ...] = ()
    minimum_peak: int = 0
    minimum_iceberg: int = 0


@dataclass(slots=True)
class Amended:
    time: int
    security: str
    tick: int
    lot: int
    face_value: int
    currency: str
    ticks: tuple[TickBand, ...] = ()
    minimum_peak: int = 0
    minimum_iceberg: int = 0

    def applied_to(self, listing: Listed) -> Listed:
        return replace(
            listing,
            tick=self.tick,
            lot=self.lot,
            face_value=self.face_value,
            currency=self.currency,
            ticks=self.ticks,
            minimum_peak=self.minimum_peak,
            minimum_iceberg=self.minimum_iceberg,
        )


@dataclass(slots=True)
class Withdrawn:
    time: int
    security: str
    kinds: tuple[Kind, ...]


@dataclass(slots=True)
class Delisted:
    time: int
    security: str


@dataclass(slots=True)
class HaltChanged:
    """A halt lasts through nights and holidays, until it is lifted."""

    time: int
    security: str  # or WHOLE_MARKET
    halted: bool
    kind: HaltKind = HaltKind.SUSPENSION


@dataclass(slots=True)
class Frozen:
    time: int
    security: str


@dataclass(slots=True)
class Released:
    time: int
    security: str


@dataclass(slots=True)
class AuctionScheduled:
    time: int
    security: str
    start: int
    end: int


@dataclass(slots=True)
class HoursChanged:
    time: int
    schedule: Schedule


@dataclass(slots=True)
class PricesReset:
    time: int
    security: str
    reference_price: int | None = None
    base_price: int | None = None
    dynamic_corridor: int | None = None
    static_corridor: int | None = None
    price_limit: int | None = None
    ground: Ground = Ground.ORDERLY_TRADING
    next_base_price: int | None = None  # tomorrow's unless a trade follows; None makes it `base_price`


@dataclass(slots=True)
class RatesSet:
    time: int
    rates: dict[str, int]


@dataclass(slots=True)
class LimitLifted:
    time: int
    security: str
    member: str
    until: int
    maximum_value: int | None = None
    maximum_quantity: int | None = None


@dataclass(slots=True)
class TraderLimited:
    time: int
    member: str
    trader: str
    maximum_value: int | None = None
    maximum_quantity: int | None = None


OrderEvent = Accepted | Modified | Traded | Deleted | Triggered | Woken | Slept | CancelPending
SecurityEvent = (
    AuctionHeld
    | PhaseChanged
    | Amended
    | Withdrawn
    | Delisted
    | Frozen
    | Released
    | AuctionScheduled
    | PricesReset
    | LimitLifted
)
MarketEvent = DayStarted | HoursChanged | RatesSet | TraderLimited  # these name no security
Event = OrderEvent | SecurityEvent | MarketEvent | Listed | HaltChanged | Rejected


def explain(event: Rejected | Deleted, translate: Callable[[str], str] = gettext_noop) -> str:
    """The event's reason as a finished sentence."""
    return sentence(event.reason, event.detail if isinstance(event, Rejected) else "", translate)
