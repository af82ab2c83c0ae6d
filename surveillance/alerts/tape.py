"""The recorded events of an alert's security, one line each."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from surveillance.alerts.models import Alert
from trading import labels
from trading.days import from_micros
from trading.engine import Event, decode_event
from trading.engine import events as ev
from trading.journal.models import JournalEntry
from trading.prices import from_units

CHUNK = 500
LABELS = {
    ev.Accepted: pgettext_lazy("report", "Accepted"),
    ev.Modified: pgettext_lazy("report", "Modified"),
    ev.Traded: pgettext_lazy("report", "Traded"),
    ev.Deleted: pgettext_lazy("report", "Deleted"),
    ev.Rejected: pgettext_lazy("report", "Rejected"),
    ev.Triggered: pgettext_lazy("report", "Triggered"),
    ev.Woken: pgettext_lazy("report", "Entered the book"),
    ev.Slept: pgettext_lazy("report", "Waiting for its phase"),
    ev.CancelPending: pgettext_lazy("report", "Cancellation pending"),
    ev.AuctionHeld: _("Auction held"),
    ev.PhaseChanged: _("Phase changed"),
}
BY_STAFF = _("Action of the operator")


class Place(NamedTuple):
    sequence: int  # of the journal entry
    number: int  # among its events, from 0

    def __str__(self) -> str:
        return f"{self.sequence}-{self.number}"


@dataclass(frozen=True)
class Line:
    place: Place
    event: Event
    orders: tuple[str, ...]  # a trade's are its buy, then its sell
    involved: bool

    @property
    def time(self) -> datetime:
        return from_micros(self.event.time)

    @property
    def exact_time(self) -> str:
        return f"{self.time:%H:%M:%S.%f %Z}"

    @property
    def label(self) -> str:
        return str(LABELS.get(type(self.event), BY_STAFF))

    @property
    def price(self) -> Decimal | None:
        units = getattr(self.event, "price", None)
        return None if units is None else from_units(units)

    @property
    def quantity(self) -> int | None:
        return getattr(self.event, "quantity", None)

    @property
    def detail(self) -> str:
        match self.event:
            case ev.Accepted(side=side):
                return str(labels.SIDES[side])
            case ev.PhaseChanged(phase=phase):
                return str(labels.PHASES[phase])
            case ev.Deleted() | ev.Rejected():
                return ev.explain(self.event, gettext)
        return ""


def lines(alert: Alert, first: int, last: int, *, backwards: bool = False) -> Iterator[Line]:
    """From these journal entries and those between. The database skips what names another security."""
    assert alert.security
    isin = alert.security.isin
    entries = JournalEntry.objects.filter(market=alert.market, events__icontains=isin)
    rows = entries.order_by("-sequence" if backwards else "sequence").values_list("sequence", "events")
    while chunk := list(rows.filter(sequence__range=(first, last))[:CHUNK]):
        for sequence, events in chunk:
            ours = [(number, each) for number, each in enumerate(events) if each.get("security") == isin]
            for number, recorded in reversed(ours) if backwards else ours:
                orders = tuple(recorded[name] for name in ("id", "buy", "sell") if recorded.get(name))
                involved = not alert.order_keys.isdisjoint(orders)
                yield Line(Place(sequence, number), decode_event(recorded), orders, involved)
        if len(chunk) < CHUNK:
            return
        first, last = (first, sequence - 1) if backwards else (sequence + 1, last)


def pattern_lines(alert: Alert) -> Iterator[Line]:
    if alert.pattern:
        yield from lines(alert, alert.pattern["first_sequence"], alert.pattern["last_sequence"])
