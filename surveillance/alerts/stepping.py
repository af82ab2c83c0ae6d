"""The book of an alert's security, one event at a time, anywhere in its day."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice

from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import Firm
from surveillance.alerts.models import Alert
from surveillance.alerts.tape import Line, Place, lines
from trading.engine import Phase
from trading.journal.models import StoredDay, Writer
from trading.supervision.replaying import PastBook, PastOrder, book_before

DEPTH = 10  # orders on a side; the pattern's own show from any depth
RECENT = 5  # lines, with the current one
NEARBY = 2000  # entries that are searched for those lines


class Move(models.TextChoices):
    FIRST = "first", _("Start of the pattern")
    PREVIOUS_INVOLVED = "previous-involved", _("Previous of the pattern")
    PREVIOUS = "previous", _("Previous event")
    NEXT = "next", _("Next event")
    NEXT_INVOLVED = "next-involved", _("Next of the pattern")
    LAST = "last", _("End of the pattern")


@dataclass(frozen=True)
class Resting:
    key: str
    member: str
    price: Decimal | None
    quantity: int
    hidden: int
    involved: bool


@dataclass(frozen=True)
class Frame:
    """The book just after an event."""

    line: Line
    recent: list[Line]  # newest first
    phase: Phase
    bids: list[Resting]
    asks: list[Resting]
    left_out: int  # deeper orders


def frame_of(alert: Alert, *, at: Place | None = None, move: str = "") -> Frame | None:
    """A move that leads nowhere stays where it is. None if the place is not one of this alert's."""
    if not alert.pattern:
        return None
    start, end = _reach_of(alert)
    if at and not start <= at.sequence <= end:
        return None
    moved = _moved(alert, at, move if at or move == Move.LAST else Move.FIRST, start, end)
    if (line := next(moved, None)) is None and at:
        line = next((each for each in lines(alert, at.sequence, at.sequence) if each.place == at), None)
    if line is None:
        return None
    book = _book_after(alert, line.place)
    bids, asks = _in_view(alert, book.bids), _in_view(alert, book.asks)
    earlier = _before(alert, line.place, max(start, line.place.sequence - NEARBY))
    left_out = len(book.bids) + len(book.asks) - len(bids) - len(asks)
    return Frame(line, [line, *islice(earlier, RECENT - 1)], book.phase, bids, asks, left_out)


def _reach_of(alert: Alert) -> tuple[int, int]:
    """The entries of its day, and of any before it on which the pattern had begun."""
    assert alert.pattern
    starts = StoredDay.objects.filter(market=alert.market).order_by("day").values_list("sequence", flat=True)
    start = starts.filter(sequence__lt=alert.pattern["first_sequence"]).last() or 0
    end = starts.filter(day__gt=alert.day).first() or Writer.objects.get(market=alert.market).sequence
    return start + 1, end


def _moved(alert: Alert, at: Place | None, move: str, start: int, end: int) -> Iterator[Line]:
    """The candidates, nearest first."""
    assert alert.pattern
    first, last = alert.pattern["first_sequence"], alert.pattern["last_sequence"]
    if move in (Move.FIRST, Move.LAST):
        return lines(alert, first, last, backwards=move == Move.LAST)
    assert at
    return {
        Move.PREVIOUS.value: _before(alert, at, start),
        Move.NEXT.value: _after(alert, at, end),
        Move.PREVIOUS_INVOLVED.value: (each for each in _before(alert, at, first) if each.involved),
        Move.NEXT_INVOLVED.value: (each for each in _after(alert, at, last) if each.involved),
    }.get(move, iter(()))


def _before(alert: Alert, at: Place, first: int) -> Iterator[Line]:
    return (each for each in lines(alert, first, at.sequence, backwards=True) if each.place < at)


def _after(alert: Alert, at: Place, last: int) -> Iterator[Line]:
    return (each for each in lines(alert, at.sequence, last) if each.place > at)


def _book_after(alert: Alert, place: Place) -> PastBook:
    assert alert.security
    replay = book_before(alert.market, place.sequence, alert.security.isin)
    for step in replay.upcoming(place.sequence):
        if step.index > place.number:
            break
    return replay.book()


def _in_view(alert: Alert, side: list[PastOrder]) -> list[Resting]:
    shown = side[:DEPTH] + [order for order in side[DEPTH:] if order.key in alert.order_keys][:DEPTH]
    names = dict(Firm.objects.filter(pk__in={order.member for order in shown}).values_list("pk", "name"))
    return [
        Resting(
            each.key, names[each.member], each.price, each.quantity, each.hidden, each.key in alert.order_keys
        )
        for each in shown
    ]
