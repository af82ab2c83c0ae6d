"""Notes each moment at which a member's quoting, or a book's phase, changes. Needs no database."""

from collections import defaultdict
from collections.abc import Sequence

from exchange.markets.making_rules import MakingRules
from surveillance.flow.walk import Walk
from surveillance.makers.pairs import Quotes, Status
from trading import engine
from trading.engine import Capacity, Event, Listed, Phase, Side
from trading.prices import to_basis_points, to_units

Changes = list[tuple[int, int]]  # each a time, and the value from then on. It starts as zero.


def note(changes: Changes, time: int, value: int) -> None:
    """What holds for no time at all leaves no trace."""
    if changes and changes[-1][0] == time:
        changes.pop()
    if value != (changes[-1][1] if changes else 0):
        changes.append((time, int(value)))


class Meter:
    """Events only mark what they touch. It is read from the book once their microsecond is over."""

    def __init__(self, walk: Walk, rules: MakingRules) -> None:
        self.statuses: dict[tuple[str, str], Changes] = defaultdict(list)  # by member and security
        self.continuous: dict[str, Changes] = defaultdict(list)
        self.turmoil: Changes = []  # MM 2.4.1 a
        self._state, self._rules, self._time = walk.state, rules, walk.state.time
        self._quotes: dict[tuple[str, str], Quotes] = {}
        self._owners: dict[tuple[str, str], str] = {}  # by security and order
        self._extended: set[str] = set()
        self._orders: set[tuple[str, str]] = set()
        self._relisted: set[str] = set(walk.state.securities)
        self._phases: set[str] = set(walk.state.securities)
        walk.before(engine.Accepted, self._order_changes)
        walk.before(engine.Modified, self._order_changes)
        walk.before(engine.Deleted, self._order_changes)
        walk.before(engine.Woken, self._order_changes)
        walk.before(engine.Slept, self._order_changes)
        walk.before(engine.Listed, self._listing_changes)
        walk.before(engine.Amended, self._listing_changes)
        walk.before(engine.Delisted, self._listing_changes)
        walk.before(engine.Traded, self._trades)
        walk.before(engine.PhaseChanged, self._phase_changes)
        walk.after_entry(self._read)
        self._read()

    def _order_changes(
        self, event: engine.Accepted | engine.Modified | engine.Deleted | engine.Woken | engine.Slept
    ) -> None:
        self._reach(event.time)
        self._orders.add((event.security, event.id))

    def _trades(self, event: engine.Traded) -> None:
        self._reach(event.time)
        self._orders.update(((event.security, event.buy), (event.security, event.sell)))

    def _phase_changes(self, event: engine.PhaseChanged) -> None:
        self._reach(event.time)
        self._phases.add(event.security)

    def _listing_changes(self, event: engine.Listed | engine.Amended | engine.Delisted) -> None:
        self._reach(event.time)
        self._phases.add(event.security)
        self._relisted.add(event.security)

    def _reach(self, time: int) -> None:
        if time != self._time:
            self._read()
            self._time = time

    def _read(self, _events: Sequence[Event] = ()) -> None:
        while self._relisted:
            self._start_over(self._relisted.pop())
        while self._phases:
            self._read_phase(self._phases.pop())
        if self._orders:
            for whose in {self._read_order(*each) for each in self._orders}:
                if whose:
                    note(self.statuses[whose], self._time, self._quotes[whose].status())
            self._orders.clear()

    def _start_over(self, security: str) -> None:
        """A new face value or currency changes the least size."""
        self._owners = {key: member for key, member in self._owners.items() if key[0] != security}
        for whose in [each for each in self._quotes if each[1] == security]:
            del self._quotes[whose]
            note(self.statuses[whose], self._time, Status.NO_ORDERS)
        if found := self._state.securities.get(security):
            self._orders.update((security, key) for key in found.book.orders)

    def _read_phase(self, security: str) -> None:
        listed = self._state.securities
        phase = listed[security].status.phase if security in listed else Phase.CLOSED
        note(self.continuous[security], self._time, phase is Phase.CONTINUOUS)
        (self._extended.add if phase is Phase.EXTENDED_VOLATILITY else self._extended.discard)(security)
        extended = len(self._extended)
        note(
            self.turmoil,
            self._time,
            extended > 0 and 100 * extended >= self._rules.making_turmoil * len(listed),
        )

    def _read_order(self, security: str, key: str) -> tuple[str, str] | None:
        """Returns the member and the security, if their quoting may have changed."""
        if member := self._owners.pop((security, key), None):
            self._quotes[member, security].remove(key)
        found = self._state.securities.get(security)
        if found and (order := found.book.orders.get(key)) and order.level and order.price:
            member = self._owners[security, key] = order.member
            if (member, security) not in self._quotes:
                self._quotes[member, security] = self._new_quotes(found.listing)
            self._quotes[member, security].add(
                key,
                -order.price if order.side is Side.BUY else order.price,
                order.quantity,
                is_firm=order.details.capacity is not Capacity.AGENT and not order.terms.peak,
            )
        return (member, security) if member else None

    def _new_quotes(self, listing: Listed) -> Quotes:
        rules = self._rules
        face_value = to_units(
            rules.making_size_huf if listing.currency == "HUF" else rules.making_size_foreign
        )
        return Quotes(
            spread=rules.making_spread,
            balance=to_basis_points(rules.making_balance),
            least=-(-face_value // listing.face_value),
        )
