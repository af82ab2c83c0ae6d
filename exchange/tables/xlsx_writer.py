import datetime as dt
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import chain, islice
from pathlib import Path
from typing import IO, Any

from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from exchange.tables import limits
from exchange.tables.dates import clock_shift
from exchange.tables.text import FORMULA
from exchange.tables.values import Plain, Value, plain_rows

_ROWS_FOR_WIDTHS = 200
_NARROWEST, _WIDEST = 10, 60
_EXACT_DIGITS = 15
_FIRST_SAFE_YEAR = 1901  # spreadsheets start in 1900, and take it for a leap year
_LOOKS_ESCAPED = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")


def write_xlsx(header: Sequence[Value], rows: Iterable[Iterable[Value]], file: Path | IO[bytes]) -> None:
    """Write a workbook in constant memory. Rows that one sheet cannot hold continue on the next."""
    workbook = Workbook(write_only=True)
    try:
        _fill(workbook, plain_rows(header, rows))
    except Exception:
        # Only saving makes openpyxl close and delete its temporary files.
        workbook.save(os.devnull)
        raise
    workbook.save(file)


def _fill(workbook: Workbook, rows: Iterator[list[Plain]]) -> None:
    titles = next(rows)
    sample = list(islice(rows, _ROWS_FOR_WIDTHS))
    widths = [max(map(_width, column)) for column in zip(titles, *sample, strict=True)]
    sheet = _add_sheet(workbook, titles, widths)
    for index, row in enumerate(chain(sample, rows)):
        if index and index % (limits.SHEET_ROWS - 1) == 0:
            sheet = _add_sheet(workbook, titles, widths)
        sheet.append([_cell(sheet, value) for value in row])


def _add_sheet(workbook: Workbook, titles: list[Plain], widths: list[int]) -> Any:
    sheet = workbook.create_sheet()
    sheet.freeze_panes = "A2"
    for number, width in enumerate(widths, start=1):
        sheet.column_dimensions[get_column_letter(number)].width = width
    cells = [_text_cell(sheet, str(title)) for title in titles]
    for cell in cells:
        cell.font = Font(name="Calibri", size=11, bold=True)
    sheet.append(cells)
    return sheet


def _width(value: Plain) -> int:
    length = len(f"{value:,f}" if isinstance(value, Decimal) else str(value))
    return min(max(length + 3, _NARROWEST), _WIDEST)


def _cell(sheet: Any, value: Plain) -> Cell | bool | None:
    """A typed cell, or text where a spreadsheet's type would change the value."""
    match value:
        case None | bool():
            return value
        case str():
            return _text_cell(sheet, value)
        case Decimal():
            digits = f"{value:f}"
            whole, _point, fraction = digits.lstrip("-").partition(".")
            if len((whole + fraction.rstrip("0")).lstrip("0")) > _EXACT_DIGITS:
                return _text_cell(sheet, digits)
            return _typed_cell(sheet, value, f"#,##0.{'0' * len(fraction)}" if fraction else "0")
        case dt.date() if value.year < _FIRST_SAFE_YEAR:
            return _text_cell(sheet, str(value))
        case dt.datetime():
            local = value.replace(tzinfo=None)
            if value.microsecond % 1000 or clock_shift(local):
                return _text_cell(sheet, str(value))
            fraction = ".000" if value.microsecond else ""
            return _typed_cell(sheet, local, f'yyyy-mm-dd hh:mm:ss{fraction} "{value.tzname()}"')
        case dt.date():
            return _typed_cell(sheet, value, "yyyy-mm-dd")


def _typed_cell(sheet: Any, value: Decimal | dt.date, number_format: str) -> Cell:
    cell = WriteOnlyCell(sheet)
    cell.number_format = number_format
    cell.value = value
    return cell


def _text_cell(sheet: Any, text: str) -> Cell:
    cell = WriteOnlyCell(sheet, _LOOKS_ESCAPED.sub("_x005F_", text))
    # openpyxl takes "=1+1" for a formula and "#N/A" for an error.
    cell.data_type = "s"
    if FORMULA.match(text):
        cell.quotePrefix = True  # keeps it text when someone edits the cell
    return cell
