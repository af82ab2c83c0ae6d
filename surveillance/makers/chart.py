"""The day as lanes of a chart, one for each reason why time counted or did not."""

from dataclasses import dataclass
from datetime import timedelta

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrPromise

from surveillance.makers.pairs import Status
from surveillance.makers.spans import Span, totals
from trading.days import from_micros

WIDTH = 1000
HOUR = 3_600_000_000
LABELS = {
    Status.COUNTED: _("Counted"),
    Status.NO_ORDERS: _("No orders"),
    Status.ONE_SIDED: _("One side only"),
    Status.NOT_OWN_OR_HIDDEN: _("Only clients' or hidden orders on a side"),
    Status.TOO_SMALL: _("A side is too small"),
    Status.TOO_WIDE: _("The spread is too wide"),
    Status.UNEVEN: _("The sizes are too uneven"),
    Status.EXCUSED: _("Excused"),
    Status.NOT_CONTINUOUS: _("No continuous trading"),
}
TONES = {Status.COUNTED: "good", Status.EXCUSED: "plain", Status.NOT_CONTINUOUS: "plain"}


@dataclass(frozen=True)
class Lane:
    label: StrPromise
    tone: str
    length: str
    path: str


def chart_of(spans: list[Span]) -> dict[str, object]:
    """In whole hours. The shortest span still shows, and the size is bounded however many there are."""
    if not spans:
        return {}
    first, last = spans[0].start // HOUR * HOUR, -(-spans[-1].end // HOUR) * HOUR
    bars: dict[Status, list[list[int]]] = {status: [] for status in LABELS}
    for start, end, status in spans:
        left, right = (start - first) * WIDTH // (last - first), -((first - end) * WIDTH // (last - first))
        if bars[status] and left <= bars[status][-1][1]:
            bars[status][-1][1] = right
        else:
            bars[status].append([left, right])
    lengths = totals(spans)
    lanes = [
        Lane(
            LABELS[status],
            TONES.get(status, "bad"),
            _length(lengths[status]),
            "".join(f"M{left} 0H{right}V1H{left}Z" for left, right in drawn),
        )
        for status, drawn in bars.items()
        if drawn
    ]
    hours = [f"{from_micros(each):%H}" for each in range(first, last, HOUR)]
    return {"lanes": lanes, "hours": hours, "width": WIDTH}


def row_of(span: Span) -> dict[str, object]:
    return {
        "start": f"{from_micros(span.start):%H:%M:%S.%f}",
        "end": f"{from_micros(span.end):%H:%M:%S.%f}",
        "length": _length(span.end - span.start),
        "label": LABELS[span.status],
        "tone": TONES.get(span.status, "bad"),
    }


def _length(microseconds: int) -> str:
    return str(timedelta(microseconds=microseconds))
