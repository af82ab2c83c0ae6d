"""What the rows of one file share, and what the whole file says about a doubtful cell."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import cache, cached_property
from itertools import islice, zip_longest

from exchange.tables.dates import clues_in_date
from exchange.tables.errors import TableError
from exchange.tables.grid import Line, Number
from exchange.tables.header import Header
from exchange.tables.numbers import clues_in_number, other_mark

ABSENT = -1  # every row ends with a spare empty cell

_USUAL_DECIMAL_MARK = {",": ".", ";": ","}
_BATCH = 500


class Table:
    def __init__(self, file: str, header: Header, columns: Collection[str]) -> None:
        self.file = file
        self.header = header
        self.positions = dict.fromkeys(columns, ABSENT) | header.positions
        self.decimal_mark = cache(self._decimal_mark)
        self.date_clues = cache(self._date_clues)

    def lines(self) -> Iterator[Line]:
        return islice(self.header.grid.lines(), len(self.header.above) + 1, None)

    def _decimal_mark(self, column: str, mark: str) -> str | None:
        """The decimal mark that holds for a number like 1,234 or 1.234, or None if nothing settles it."""
        clues = self._number_clues.get(column) or set().union(*self._number_clues.values())
        shown = [candidate for candidate in ".," if f"decimal {candidate}" in clues]
        separator = self.header.grid.separator if len(self.header.cells) > 1 else None
        usual = _USUAL_DECIMAL_MARK.get(separator or "")
        if not shown:
            return mark if mark == usual else None
        if shown == [mark]:
            return mark
        # To overrule the separator, the file must be seen to group thousands with this very mark.
        if shown == [other_mark(mark)] and (mark != usual or f"group {mark}" in clues):
            return other_mark(mark)
        return None

    def _date_clues(self, column: str) -> set[str]:
        texts = (text for batch in self._batches() for text in batch.get(column, ()))
        return {clue for text in texts for clue in clues_in_date(text.strip())}

    @cached_property
    def narrowest_row(self) -> int:
        return min(len(cells) for _number, cells in self._sound_lines())

    @cached_property
    def _number_clues(self) -> dict[str, set[str]]:
        """The clues in each column of numbers. A "1.2" among names or notes proves nothing."""
        clues: dict[str, set[str]] = {}
        for batch in self._batches():
            for column, cells in batch.items():
                texts = {cell.strip() for cell in cells if not isinstance(cell, Number)} - {""}
                found = [clues_in_number(text) for text in texts if "." in text or "," in text]
                numbers = [clue for clue in found if clue is not None]
                words = sum(1 for text in texts if not text[-1].isdigit()) + len(found) - len(numbers)
                if words <= len(texts) // 2:
                    clues.setdefault(column, set()).update(*numbers)
        return clues

    def _batches(self) -> Iterator[dict[str, tuple[str, ...]]]:
        """The known columns, a few rows at a time."""
        lines = self._sound_lines()
        while rows := [cells for _number, cells in islice(lines, _BATCH)]:
            columns = zip(self.header.names, zip_longest(*rows, fillvalue=""), strict=False)
            yield {name: cells for name, cells in columns if name is not None}

    def _sound_lines(self) -> Iterator[Line]:
        # A fault further down is reported when the reading gets there.
        with suppress(TableError):
            yield from self.lines()
