"""A security's past book, rebuilt from the journal's recorded events. Nothing is matched again."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from trading.days import from_micros
from trading.engine import WHOLE_MARKET, Event, Phase, Side, decode_event, recovery
from trading.engine.changes import apply
from trading.engine.codec import Json
from trading.engine.levels import Order
from trading.engine.state import State
from trading.journal.models import JournalEntry, Snapshot, StoredDay
from trading.prices import from_units
from trading.supervision.models import Checkpoint


@dataclass(frozen=True)
class PastOrder:
    key: str  # as in `Order.key`
    member: int
    side: Side
    price: Decimal | None  # none for a market order
    quantity: int  # open, with what is hidden
    hidden: int

    @classmethod
    def of(cls, order: Order) -> "PastOrder":
        price = None if order.price is None else from_units(order.price)
        return cls(order.id, int(order.member), order.side, price, order.quantity, order.hidden)


@dataclass(frozen=True)
class PastBook:
    """The orders in sight, each side in priority order. It holds names and hidden quantities."""

    time: datetime  # of the last event
    phase: Phase
    reference_price: Decimal | None  # none while the security is not listed
    bids: list[PastOrder]
    asks: list[PastOrder]


@dataclass(frozen=True)
class Step:
    sequence: int  # of its journal entry
    index: int  # among that entry's events
    event: Event


class Replay:
    """Stands between two events, and only moves forward."""

    def __init__(self, market: str, isin: str, snapshot: Json | None, sequence: int) -> None:
        self.market, self.isin = market, isin
        self._state = State() if snapshot is None else recovery.load(_narrowed(snapshot, isin))
        self._place = (sequence + 1, 0)  # the next event: its entry, and its index there

    def upcoming(self, through: int) -> Iterator[Step]:
        """Each event up to this entry, while the book stands just before it. Asking on applies it."""
        entries = JournalEntry.objects.filter(market=self.market, sequence__range=(self._place[0], through))
        for sequence, events in entries.order_by("sequence").values_list("sequence", "events").iterator():
            for index, recorded in enumerate(events):
                is_ours = recorded.get("security", WHOLE_MARKET) in (self.isin, WHOLE_MARKET)
                if is_ours and (sequence, index) >= self._place:
                    event = decode_event(recorded)
                    yield Step(sequence, index, event)
                    apply(self._state, event)
                    self._place = (sequence, index + 1)
            self._place = (sequence + 1, 0)

    def steps(self, through: int) -> Iterator[Step]:
        """Each event up to this entry, while the book stands just after it."""
        applied = None
        for step in self.upcoming(through):
            if applied:
                yield applied
            applied = step
        if applied:
            yield applied

    def book(self) -> PastBook:
        time = from_micros(self._state.time)
        if (security := self._state.securities.get(self.isin)) is None:
            return PastBook(time, Phase.CLOSED, None, [], [])
        security.book.settle()
        bids, asks = (
            [PastOrder.of(order) for level in security.book.ladders[side] for order in level] for side in Side
        )
        return PastBook(time, security.status.phase, self.reference_price, bids, asks)

    def order(self, key: str) -> PastOrder:
        """An open order, in sight or not."""
        return PastOrder.of(self._state.securities[self.isin].book.orders[key])

    @property
    def reference_price(self) -> Decimal:
        return from_units(self._state.securities[self.isin].marks.reference)


def book_before(market: str, sequence: int, isin: str) -> Replay:
    """Standing just before this journal entry. It starts from the latest state that was saved before."""
    replay = Replay(market, isin, *_saved_before(market, sequence))
    for _step in replay.upcoming(sequence - 1):
        pass
    return replay


def _saved_before(market: str, sequence: int) -> tuple[Json | None, int]:
    earlier = {"market": market, "sequence__lt": sequence}
    day = StoredDay.objects.filter(**earlier).order_by("-sequence").defer("state").first()
    start = day.sequence if day else 0
    checkpoint = Checkpoint.objects.filter(**earlier, sequence__gt=start).order_by("-sequence").first()
    snapshot = Snapshot.objects.filter(**earlier, sequence__gt=checkpoint.sequence if checkpoint else start)
    saved = snapshot.first() or checkpoint or day
    return (saved.state, saved.sequence) if saved else (None, 0)


def _narrowed(snapshot: Json, isin: str) -> Json:
    ours = [each for each in snapshot["securities"] if each["listing"]["security"] == isin]
    return snapshot | {"securities": ours}
