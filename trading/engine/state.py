"""Everything that the engine remembers. The rules that change it live elsewhere."""

from sortedcontainers import SortedList

from trading.engine.book import Book
from trading.engine.day import TradingDay
from trading.engine.events import Listed
from trading.engine.terms import Phase


class Security:
    __slots__ = ("book", "due", "halted", "key", "listing", "owners", "phase", "reference_price")

    def __init__(self, listing: Listed) -> None:
        self.key = listing.security
        self.listing = listing
        self.phase = Phase.CLOSED
        self.halted = False
        self.due: int | None = None  # when the phase ends
        self.reference_price = listing.price  # XB III 6.3
        self.book = Book()
        self.owners: dict[str, str] = {}  # the member behind each of today's order ids, open or not


class State:
    __slots__ = ("_timers", "day", "next_due", "securities", "time")

    def __init__(self) -> None:
        self.time = 0
        self.day: TradingDay | None = None
        self.securities: dict[str, Security] = {}
        self.next_due: int | None = None
        self._timers: SortedList[tuple[int, str]] = SortedList()

    @property
    def today(self) -> TradingDay:
        assert self.day is not None, "no security leaves the close before a day has started"
        return self.day

    def start_day(self, day: TradingDay) -> None:
        self.day = day
        for security in self.securities.values():
            security.owners = {order.id: order.member for order in security.book}
            self.set_timer(security, day.schedule.pre_trading)

    def add_security(self, listing: Listed) -> Security:
        security = self.securities[listing.security] = Security(listing)
        if self.day is not None and listing.time < self.day.schedule.pre_trading:
            self.set_timer(security, self.day.schedule.pre_trading)
        return security

    def remove_security(self, security: Security) -> None:
        self.set_timer(security, None)
        del self.securities[security.key]

    def set_phase(self, security: Security, phase: Phase, until: int | None) -> None:
        security.phase = phase
        self.set_timer(security, until or self.today.end_of(phase, security.key))

    def set_timer(self, security: Security, due: int | None) -> None:
        if security.due is not None:
            self._timers.remove((security.due, security.key))
        if due is not None:
            self._timers.add((due, security.key))
        security.due = due
        self.next_due = self._timers[0][0] if self._timers else None

    def first_due(self) -> Security:
        return self.securities[self._timers[0][1]]
