"""What `replay` and `benchmark engine` share on the command line."""

import sys
from argparse import ArgumentParser
from collections.abc import Iterable
from pathlib import Path
from typing import TypeVar

from django.core.management.base import CommandError
from tqdm import tqdm

from exchange.markets.market import Market
from exchange.tables import TableError
from trading.engine import Command
from trading.replay.days import Days, with_trading_days
from trading.replay.order_file import read_orders

T = TypeVar("T")


def add_order_file_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("orders", type=Path, metavar="ORDERS", help="an order file, CSV or XLSX")
    parser.add_argument("--market", required=True, choices=Market.values, help="whose rules to apply")


def load_commands(orders: Path, days: Days) -> list[Command]:
    """The whole file, so that a bad row stops the command before it prints anything."""
    try:
        return list(with_trading_days(list(progress(read_orders(orders, days), "Reading")), days))
    except TableError as error:
        raise CommandError(str(error), returncode=2) from error


def progress(items: Iterable[T], label: str) -> Iterable[T]:
    """Shows progress on standard error once the work proves slow; in a log, only now and then."""
    live = sys.stderr.isatty()
    return tqdm(
        items,
        desc=label,
        unit=" rows",
        delay=1 if live else 3,
        mininterval=0.2 if live else 5,
        leave=not live,
    )
