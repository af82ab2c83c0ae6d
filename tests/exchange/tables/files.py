import io

import pytest
from openpyxl import Workbook

from exchange.tables import TableError, read_table


def read(content, columns=("id", "price", "note"), required=("id",)):
    data = content.encode() if isinstance(content, str) else content
    return list(read_table(io.BytesIO(data), columns=columns, required=required, name="bids"))


def refusal(content, **options):
    with pytest.raises(TableError) as caught:
        read(content, **options)
    return caught.value


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def workbook(*rows):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    return book
