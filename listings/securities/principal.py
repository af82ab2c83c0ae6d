"""A schedule of outstanding principal (XB II 2.2 w), kept as pairs of an ISO date and a decimal string."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal

Stored = Sequence[Sequence[str]]


def stored_schedule(steps: Iterable[tuple[date, Decimal]]) -> list[list[str]]:
    return [[day.isoformat(), f"{left.normalize():f}"] for day, left in sorted(steps)]


def read_schedule(stored: Stored) -> list[tuple[date, Decimal]]:
    return [(date.fromisoformat(day), Decimal(left)) for day, left in stored]


def schedule_text(stored: Stored, separator: str = "\n") -> str:
    """As `ScheduleField` reads it in any language: 1.234 could be thousands, 1.2340 cannot."""
    return separator.join(
        f"{day} {left}0" if len(left.partition(".")[2]) == 3 else f"{day} {left}" for day, left in stored
    )
