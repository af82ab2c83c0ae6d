"""A day as stretches of time, each with the reason why it counted or did not. Needs no database."""

from collections.abc import Iterable, Iterator
from heapq import merge
from itertools import pairwise
from typing import NamedTuple

from surveillance.makers.meter import Changes, note
from surveillance.makers.pairs import Status

QUOTING, CONTINUOUS, EXCUSES = range(3)


class Span(NamedTuple):
    start: int
    end: int
    status: Status


def intervals(changes: Changes) -> Iterator[tuple[int, int | None]]:
    """Of something that is either on or off. The last may have no end yet."""
    for index in range(0, len(changes), 2):
        yield changes[index][0], changes[index + 1][0] if index + 1 < len(changes) else None


def spans_of(
    statuses: Changes, continuous: Changes, excused: Iterable[tuple[int, int]], until: int
) -> list[Span]:
    """From the start of continuous trading to its end, or to `until`. Excuses may overlap."""
    if not continuous:
        return []
    first, last = continuous[0][0], until if continuous[-1][1] else continuous[-1][0]
    turns = merge(
        ((time, QUOTING, value) for time, value in statuses),
        ((time, CONTINUOUS, value) for time, value in continuous),
        sorted((time, EXCUSES, step) for each in excused for time, step in zip(each, (1, -1), strict=True)),
    )
    now = [0, 0, 0]
    shown: Changes = [(first - 1, -1)]  # unlike any status, so that the first is always noted
    for time, source, value in turns:
        if time >= last:
            break
        now[source] = now[source] + value if source == EXCUSES else value
        status = Status.EXCUSED if now[EXCUSES] else now[QUOTING]
        note(shown, max(time, first), status if now[CONTINUOUS] else Status.NOT_CONTINUOUS)
    return [Span(start, end, Status(value)) for (start, value), (end, _) in pairwise([*shown[1:], (last, 0)])]


def totals(spans: Iterable[Span]) -> dict[Status, int]:
    lengths = dict.fromkeys(Status, 0)
    for start, end, status in spans:
        lengths[status] += end - start
    return lengths
