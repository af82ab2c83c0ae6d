"""Order files: reading, writing and running them. Needs no database; see docs/engine.md."""

from trading.replay.cells import COLUMNS
from trading.replay.days import Days, with_trading_days
from trading.replay.order_file import read_orders
from trading.replay.writer import order_rows, write_orders

__all__ = ["COLUMNS", "Days", "order_rows", "read_orders", "with_trading_days", "write_orders"]
