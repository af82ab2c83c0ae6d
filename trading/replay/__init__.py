"""Order files: reading them, and running them through the engine. Needs no database; see docs/engine.md."""

from trading.replay.order_file import read_orders
from trading.replay.schedule import with_trading_days

__all__ = ["read_orders", "with_trading_days"]
