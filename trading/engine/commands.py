"""What the engine can be asked, and the events that each command gives, in order.

Timers that are due fire first. A refused command gives one `Rejected` and changes nothing; `Reason` lists
the checks in the order in which they are made. `events` describes *matching*, *a change of phase* and
*book order*.

Commands and events are never changed once made. They are not `frozen`, because a frozen dataclass is
several times slower to build. A new field needs a default, so that stored records stay readable.
"""

from dataclasses import dataclass

from trading.engine.day import Schedule, TradingDay
from trading.engine.frequent import CancelOrder as CancelOrder
from trading.engine.frequent import NewOrder as NewOrder
from trading.engine.reasons import Reason
from trading.engine.terms import (
    MARKET_MAKING,
    Details,
    Execution,
    Ground,
    HaltKind,
    Kind,
    OrderType,
    Restriction,
    TickBand,
    Validity,
)


@dataclass(slots=True)
class StartDay:
    """The rest of the day before, then `DayStarted`."""

    time: int
    day: TradingDay


@dataclass(slots=True)
class Clock:
    time: int


@dataclass(slots=True)
class Quote:
    """`Deleted` for each open side of the member's last quote, `Accepted` for the bid and for the ask, then
    matching of the bid and of the ask, and only then of any stops. `quote_side` names the sides."""

    time: int
    security: str
    id: str
    member: str
    bid_price: int
    bid_quantity: int
    ask_price: int
    ask_quantity: int
    details: Details = MARKET_MAKING
    confirmed: bool = True


@dataclass(slots=True)
class ModifyOrder:
    """`Modified`, `Slept` or `Woken` if the new restriction says so, then matching. None keeps a value.

    The result is checked as a new order is, but needs confirming only if the price changes, and meets the
    iceberg minimums only if the quantity or peak does. A price alone makes a market order a limit order.
    """

    time: int
    security: str
    id: str
    member: str
    quantity: int | None = None  # the new open quantity
    price: int | None = None
    type: OrderType | None = None
    execution: Execution | None = None
    validity: Validity | None = None
    expires: str | None = None
    restriction: Restriction | None = None
    peak: int | None = None
    stop_price: int | None = None
    bound: int | None = None
    at_close: bool | None = None
    persistent: bool | None = None
    details: Details | None = None
    confirmed: bool = True


@dataclass(slots=True)
class DeleteOrders:
    """For each security in order of listing, `Deleted` for each of the member's orders that it picks.

    In a freeze, a halt or balancing each gives `CancelPending` instead, unless the member has lost its right.
    """

    time: int
    security: str  # or WHOLE_MARKET
    member: str
    reason: Reason = Reason.KILL_SWITCH  # one of MASS_DELETIONS
    traders: tuple[str, ...] = ()  # only the orders that these entered; each of the three narrows the choice
    client: str = ""
    id: str = ""


@dataclass(slots=True)
class Refuse:
    """A request that no other command can express. It is rejected in its turn, with the market's clause."""

    time: int
    security: str
    id: str
    reason: Reason
    detail: str = ""


@dataclass(slots=True)
class ListSecurity:
    """`Listed`, then `PhaseChanged` to the phase in progress, if the market is open."""

    time: int
    security: str
    price: int  # the registration price
    tick: int
    lot: int
    face_value: int  # in units of 0.0001, like a price
    currency: str
    ticks: tuple[TickBand, ...] = ()  # ascending; each starts on its own tick
    minimum_peak: int = 0  # in pieces (XT 8.10)
    minimum_iceberg: int = 0


@dataclass(slots=True)
class Amend:
    """`Deleted` for every order if the tick, lot, face value or currency changes, then `Amended`."""

    time: int
    security: str
    tick: int
    lot: int
    face_value: int
    currency: str
    ticks: tuple[TickBand, ...] = ()
    minimum_peak: int = 0
    minimum_iceberg: int = 0
    keep_orders: bool = False  # staff's choice, unless the tick changes (XB III 12.1)


@dataclass(slots=True)
class Withdraw:
    """`Deleted` for every order of these kinds, then `Withdrawn`. It replaces the last such list."""

    time: int
    security: str
    kinds: tuple[Kind, ...]


@dataclass(slots=True)
class Delist:
    """`Deleted` for every order, `PhaseChanged` to closed unless it is closed, then `Delisted`."""

    time: int
    security: str


@dataclass(slots=True)
class Halt:
    """`HaltChanged`; then for each security that it stops, in order of listing, `Deleted` for the orders
    that do not survive and, unless it is closed, a change of phase."""

    time: int
    security: str  # or WHOLE_MARKET
    kind: HaltKind = HaltKind.SUSPENSION


@dataclass(slots=True)
class Resume:
    """`HaltChanged`, then a change of phase for each open security that no other halt holds."""

    time: int
    security: str  # or WHOLE_MARKET
    kind: HaltKind = HaltKind.SUSPENSION


@dataclass(slots=True)
class Freeze:
    """`Frozen`. The next change of phase ends it."""

    time: int
    security: str


@dataclass(slots=True)
class Release:
    """`Released`, the auction, `Deleted` for each pending cancellation in turn, then a change of phase."""

    time: int
    security: str


@dataclass(slots=True)
class ScheduleAuction:
    """`AuctionScheduled`. The call runs from `start`, or from when continuous trading next would, to `end`
    and a random end. It lapses if `end` comes first."""

    time: int
    security: str
    start: int
    end: int


@dataclass(slots=True)
class ChangeHours:
    """`HoursChanged`, for the whole market and today only. A phase is dropped by giving it no length.

    No time that has passed may move, and none may move into the past.
    """

    time: int
    schedule: Schedule


@dataclass(slots=True)
class ResetPrices:
    """`PricesReset`. None keeps a value. The security must be closed or halted."""

    time: int
    security: str
    reference_price: int | None = None  # re-centres both corridors
    base_price: int | None = None
    dynamic_corridor: int | None = None  # these three outlast the day; 0 returns to the market's own
    static_corridor: int | None = None
    price_limit: int | None = None
    ground: Ground = Ground.ORDERLY_TRADING
    dividend: int = 0  # for one share, where that is the ground


@dataclass(slots=True)
class SetRates:
    """`RatesSet`. They replace all earlier rates, and hold until the next."""

    time: int
    rates: dict[str, int]  # how much of each currency one euro buys, times RATE_SCALE


@dataclass(slots=True)
class LiftLimit:
    """`LimitLifted`. Before `until` these replace the market's limits, for one member (XB III 5.1.3)."""

    time: int
    security: str
    member: str
    until: int
    maximum_value: int | None = None  # in EUR, in units of 0.0001; None keeps the market's
    maximum_quantity: int | None = None


@dataclass(slots=True)
class LimitTrader:
    """`TraderLimited`. A member's own limits for orders whose `Details.trader` this is; None is no limit."""

    time: int
    member: str
    trader: str
    maximum_value: int | None = None  # in EUR, in units of 0.0001
    maximum_quantity: int | None = None


MemberCommand = NewOrder | Quote | ModifyOrder | CancelOrder
SecurityCommand = Amend | Withdraw | Delist | Freeze | Release | ScheduleAuction | ResetPrices | LiftLimit
MarketCommand = ListSecurity | Halt | Resume | ChangeHours | SetRates | LimitTrader | DeleteOrders
Command = StartDay | Clock | Refuse | MemberCommand | SecurityCommand | MarketCommand
