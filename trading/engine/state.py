"""Everything that the engine remembers. The rules that change it live elsewhere."""

from sortedcontainers import SortedList

from trading.engine.book import Book
from trading.engine.day import Strategies, TradingDay
from trading.engine.events import LimitLifted, Listed, Rejected, TraderLimited
from trading.engine.marks import Marks, Ranges
from trading.engine.reasons import Reason
from trading.engine.status import Status
from trading.engine.terms import CALLS, PRICE_SCALE, RATE_SCALE, HaltKind, Kind, Phase
from trading.engine.ticks import Ticks


class Security:
    def __init__(self, listing: Listed) -> None:
        self.key = listing.security
        self.listing = listing
        self.status = Status()
        self.marks = Marks(*[listing.price] * 5)
        self.book = Book()
        self.owners: dict[str, str] = {}  # the member behind each of today's order ids, open or not
        self.quotes: dict[str, str] = {}  # each member's last
        self.pending: dict[str, Reason] = {}  # the orders whose deletion has to wait, in turn
        self.auctions: list[tuple[int, int]] = []  # the start and end of each intraday call to come
        self.lifted: dict[str, LimitLifted] = {}  # by member
        self.due: int | None = None
        # `State.refresh` derives the rest.
        self.ticks = Ticks(listing.tick, listing.ticks)
        self.ranges = Ranges(self.marks, None)
        self.euros: tuple[int, int] | None = None  # the fraction that turns price times quantity into EUR
        self.continuous = False
        self.lot = listing.lot
        self.routine_quantity = 0
        self.routine_amount = 0  # the most price times quantity of a routine order


class State:
    def __init__(self) -> None:
        self.time = 0
        self.day: TradingDay | None = None
        self.securities: dict[str, Security] = {}
        self.halts: tuple[HaltKind, ...] = ()
        self.may_extend = False  # there has been a technical halt today (XB III 19.5)
        self.rates: dict[str, int] = {}
        self.trader_limits: dict[tuple[str, str], TraderLimited] = {}
        self.next_due: int | None = None
        self._timers: SortedList[tuple[int, str]] = SortedList()

    @property
    def today(self) -> TradingDay:
        assert self.day is not None, "no security leaves the close before a day has started"
        return self.day

    @property
    def strategies(self) -> Strategies:
        return self.today.model.strategies

    def is_halted(self, security: Security) -> bool:
        return bool(self.halts or security.status.halts)

    def clause(self, code: str) -> str:
        return "" if self.day is None else self.day.model.clauses.get(code, "")

    def rejection(self, security: str, order_id: str, reason: Reason, detail: str = "") -> Rejected:
        clause = self.clause(f"{reason}/{detail}") or self.clause(reason)
        return Rejected(self.time, security, order_id, reason, clause, detail)

    def refresh(self, security: Security) -> None:
        """Derives again whatever is cached, after anything but a change to the orders."""
        listing, model = security.listing, self.day.model if self.day else None
        security.ticks = Ticks(listing.tick, listing.ticks)
        security.ranges = Ranges(security.marks, model)
        security.continuous, security.lot = security.status.phase is Phase.CONTINUOUS, listing.lot
        security.routine_quantity = model.maximum_quantity if model else 0
        rate = RATE_SCALE if listing.currency == "EUR" else self.rates.get(listing.currency)
        security.euros, security.routine_amount = None, 0
        if model and rate:
            times, per = (
                (listing.face_value, 100 * PRICE_SCALE) if model.strategies.percent_prices else (1, 1)
            )
            security.euros = times, per = times * RATE_SCALE, per * rate
            if Kind.LIMIT not in security.status.withdrawn:
                security.routine_amount = model.maximum_value * per // times
        self.set_timer(security, self._end_of_phase(security))

    def set_timer(self, security: Security, due: int | None) -> None:
        if security.due is not None:
            self._timers.remove((security.due, security.key))
        if due is not None:
            self._timers.add((due, security.key))
        security.due = due
        self.next_due = self._timers[0][0] if self._timers else None

    def first_due(self) -> Security:
        return self.securities[self._timers[0][1]]

    def _end_of_phase(self, security: Security) -> int | None:
        status = security.status
        if status.phase is Phase.CLOSED:
            return self.today.schedule.pre_trading if status.opens_today else None
        schedule = self.today.schedule
        ends = [status.until or self.today.end_of(status.phase, security.key), schedule.close]
        if status.phase is Phase.CONTINUOUS:
            ends += [start for start, _ in security.auctions]
        elif status.phase in CALLS and status.until is not None and status.stage is not Phase.CLOSING_CALL:
            ends.append(schedule.closing_call)  # XB III 16.20
        return min(ends)
