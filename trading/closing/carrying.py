"""Follows the orders through a day's journal, to learn which were left at its close, and how."""

from collections.abc import Iterator
from datetime import date, time
from typing import Any

from exchange import clock
from exchange.calendar.periods import ONE_DAY
from exchange.markets.parameters import rules_on
from trading.closing.findings import Fault, Finding
from trading.closing.models import CarriedOrder, DayEnd
from trading.closing.trades import CHUNK
from trading.engine import Accepted, Deleted, Event, Modified, Traded, decode_event
from trading.journal.models import JournalEntry
from trading.orders.models import Order, Status
from trading.prices import from_units

TERMS = ("type", "price", "quantity", "filled", "validity", "expires")
_FOLLOWED = {kind.__name__ for kind in (Accepted, Modified, Traded, Deleted)}


def entries_of(end: DayEnd, previous: DayEnd | None) -> Iterator[tuple[int, list[dict[str, Any]]]]:
    """Each sequence with its events, from the previous close to this one."""
    entries = JournalEntry.objects.filter(
        market=end.market,
        sequence__gt=(previous and previous.last_sequence) or 0,
        sequence__lte=end.last_sequence or 0,
    )
    return entries.order_by("sequence").values_list("sequence", "events").iterator(CHUNK)


class Leftovers:
    """It holds only the orders that are open at one time, as the engine does."""

    def __init__(self, end: DayEnd, previous: DayEnd | None) -> None:
        self._end = end
        self._open: dict[str, CarriedOrder] = {}
        self.orders: list[CarriedOrder] = []  # not yet saved
        if previous:
            for key, *terms in previous.carried.values_list("order__key", *TERMS):
                self._open[key] = CarriedOrder(end=end, **dict(zip(TERMS, terms, strict=True)))
        for _sequence, events in entries_of(end, previous):
            for event in events:
                if event["kind"] in _FOLLOWED:
                    self._follow(decode_event(event))
        self.findings = list(self._compare())

    def _follow(self, event: Event) -> None:
        if isinstance(event, Accepted):
            self._open[event.id] = CarriedOrder(end=self._end, filled=0)
        if isinstance(event, Accepted | Modified) and (order := self._open.get(event.id)):
            terms = event.terms
            order.quantity = order.filled + event.quantity
            order.price = None if event.price is None else from_units(event.price)
            order.type, order.validity = terms.type, terms.validity
            order.expires = date.fromisoformat(terms.expires) if terms.expires else None
        elif isinstance(event, Deleted):
            self._open.pop(event.id, None)
        elif isinstance(event, Traded):
            for key in self._open.keys() & {event.buy, event.sell}:
                self._open[key].filled += event.quantity
                if self._open[key].filled >= self._open[key].quantity:
                    del self._open[key]

    def _compare(self) -> Iterator[Finding]:
        day, keys = self._end.day, sorted(self._open)
        longest = rules_on(self._end.market, day).longest_validity
        stored = Order.objects.filter(market=self._end.market)
        for start in range(0, len(keys), CHUNK):
            chunk = keys[start : start + CHUNK]
            found = {
                row[0]: row[1:] for row in stored.filter(key__in=chunk).values_list("key", "pk", "entered_at")
            }
            for key in chunk:
                if key not in found:
                    yield Finding(Fault.ORDER_DIFFERS, key)
                    continue
                order = self._open[key]
                order.order_id, entered_at = found[key]
                self.orders.append(order)
                if not order.outlives(day, longest, clock.day_of(entered_at)):
                    yield Finding(Fault.NOT_EXPIRED, key)
        still_open = stored.filter(status=Status.OPEN, entered_at__lt=clock.at(day + ONE_DAY, time.min))
        for key in still_open.order_by("pk").values_list("key", flat=True).iterator(CHUNK):
            if key not in self._open:
                yield Finding(Fault.NOT_EXPIRED, key)
