"""A stored day as a walk and its entries."""

from collections.abc import Iterator
from dataclasses import replace

from surveillance.flow.walk import Entry, Walk
from trading.engine import Capacity, Event, decode_event, recovery
from trading.engine.state import State
from trading.journal.models import JournalEntry, StoredDay
from trading.orders.models import Order

CHUNK = 500


def walk_from(stored: StoredDay) -> Walk:
    """Standing at the day's start, with the orders that were carried into it."""
    state = recovery.load(stored.state)
    _restore_capacities(stored.market, state)
    return Walk(state)


def entries_of(stored: StoredDay, *, after: int = 0) -> Iterator[Entry]:
    """In short queries, so that no cursor stays open for the length of a pass.

    The entry that starts the next day first finishes this one, if the engine was down at the close.
    """
    entries = JournalEntry.objects.filter(market=stored.market).order_by("sequence")
    later = StoredDay.objects.filter(market=stored.market, day__gt=stored.day).order_by("day")
    if following := later.values_list("sequence", flat=True).first():
        entries = entries.filter(sequence__lte=following)
    last = max(after, stored.sequence)
    while rows := list(entries.filter(sequence__gt=last).values_list("sequence", "events")[:CHUNK]):
        for last, recorded in rows:
            events: list[Event] = []
            for each in recorded:
                if each["kind"] == "DayStarted":
                    yield last, events
                    return
                events.append(decode_event(each))
            yield last, events


def _restore_capacities(market: str, state: State) -> None:
    """A snapshot keeps only an order's trader and client."""
    carried = {key: order for each in state.securities.values() for key, order in each.book.orders.items()}
    keys = list(carried)
    for start in range(0, len(keys), CHUNK):
        rows = Order.objects.filter(market=market, key__in=keys[start : start + CHUNK])
        for key, capacity, flagged in rows.values_list("key", "capacity", "liquidity_provision"):
            order = carried[key]
            order.details = replace(order.details, capacity=Capacity(capacity), liquidity_provision=flagged)
