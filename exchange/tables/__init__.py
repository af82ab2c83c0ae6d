"""The one way in and out for CSV and XLSX tables; see docs/tables.md."""

from exchange.tables.errors import TableError
from exchange.tables.reader import read_table
from exchange.tables.row import Row

__all__ = ["Row", "TableError", "read_table"]
