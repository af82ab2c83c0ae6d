"""What CSV files and worksheets have in common: numbered lines of text cells."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

Line = tuple[int, list[str]]


class Number(str):
    """A workbook's number cell, whose point is certain to be a decimal point."""


class Unreadable(str):
    """Stands in for a workbook's cell that has no value, and says why."""


@dataclass(frozen=True)
class Grid:
    """One way to see a file as a table: a worksheet, or a text split at one separator."""

    lines: Callable[[], Iterator[Line]]  # starts again at each call, and leaves out blank lines
    separator: str | None = None
    sheet: str | None = None
