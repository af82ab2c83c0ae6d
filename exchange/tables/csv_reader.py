import csv
import io
import re
from collections.abc import Iterator
from functools import partial
from itertools import count

from django.utils.translation import gettext as _

from exchange.tables import limits
from exchange.tables.encoding import detect_encoding
from exchange.tables.errors import TableError
from exchange.tables.grid import Grid, Line

# The semicolon leads so that a file of one column keeps its decimal commas.
_SEPARATORS = ";,\t|"
_DECLARATION = re.compile(r'"?sep=([^\w"\n])"?[;,\s]*', re.IGNORECASE)


def csv_grids(data: bytes, file: str) -> list[Grid]:
    """The file split at each separator that it may use. The header tells which is right."""
    # Some exports end with the DOS end-of-file mark.
    data = data.removesuffix(b"\x1a")
    encoding = detect_encoding(data, file)
    declared = _DECLARATION.fullmatch(next(_text_lines(data, encoding, file), ""))
    return [
        Grid(partial(_lines, data, encoding, separator, file), separator=separator)
        for separator in (declared[1] if declared else _SEPARATORS)
    ]


def _text_lines(data: bytes, encoding: str, file: str) -> Iterator[str]:
    stream = io.TextIOWrapper(io.BytesIO(data), encoding)
    for number in count(1):
        line = stream.readline(limits.LINE_CHARACTERS + 1)
        if not line:
            return
        if len(line) > limits.LINE_CHARACTERS:
            cause = _("The line is longer than %(limit)s characters.") % {"limit": limits.LINE_CHARACTERS}
            raise TableError(file, cause, number)
        yield line


def _lines(data: bytes, encoding: str, separator: str, file: str) -> Iterator[Line]:
    lines = _text_lines(data, encoding, file)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    number = 1
    try:
        for cells in reader:
            if "".join(cells).strip():
                yield number, cells
            number = reader.line_num + 1
    except csv.Error as error:
        if "field limit" in str(error) and reader.line_num == number:
            cause = _("A cell is longer than %(limit)s characters.") % {"limit": limits.CELL_CHARACTERS}
        else:
            cause = _("A quotation mark opens a cell but is not closed at the end of that cell.")
        raise TableError(file, cause, number) from error
