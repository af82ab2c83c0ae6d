"""The columns of an order file, and the kinds of value that several of them share."""

import re
from datetime import date, datetime, time
from decimal import Decimal

from django.utils.translation import gettext as _

from exchange.calendar.periods import BUDAPEST
from exchange.tables import Row
from trading.days import to_micros
from trading.prices import to_basis_points, to_units

COLUMNS = (
    *("time", "action", "security", "id", "member", "side", "quantity", "price", "type", "execution"),
    *("validity", "restriction", "peak", "stop_price", "bound", "at_close", "persistent"),
    *("ask_price", "ask_quantity", "confirmed", "capacity", "client", "trader"),
    *("tick", "ticks", "lot", "face_value", "currency", "minimum_peak", "minimum_iceberg", "keep_orders"),
    *("kind", "start", "end", "base_price", "dynamic_corridor", "static_corridor", "price_limit", "ground"),
    *("dividend", "value", "date", "seed", "settings"),
)
HOURS = (
    "pre_trading",
    "opening_call",
    "continuous",
    "closing_call",
    "closing_auction",
    "post_trading",
    "close",
)
NO_RESTRICTION = "none"  # in a modification, where an empty cell keeps the old one


def units(row: Row, column: str) -> int | None:
    """A price or amount above zero."""
    value = row.decimal(column)
    return None if value is None else positive_units(row, column, value)


def positive_units(row: Row, column: str, value: Decimal) -> int:
    if value <= 0:
        raise row.error(column, _("The value must be above zero."))
    try:
        return to_units(value)
    except ValueError:
        raise row.error(column, _("The value has more than four decimal places.")) from None


def share(row: Row, column: str) -> int | None:
    percent = row.decimal(column)
    if percent is not None and (not 0 <= percent <= 100 or percent * 100 % 1):
        raise row.error(column, _("Give a percentage from 0 to 100, such as 7.5."))
    return None if percent is None else to_basis_points(percent)


def pairs(row: Row, column: str) -> dict[str, str]:
    words = row.text(column).split()
    if not all(re.fullmatch("[^=]+=[^=]+", word) for word in words):
        raise row.error(column, _("Write NAME=VALUE, with a space between one pair and the next."))
    return dict(word.split("=") for word in words)


def number(row: Row, column: str, text: str) -> Decimal:
    """One of several in a cell."""
    if not re.fullmatch(r"[0-9]{1,15}([.,][0-9]{1,15})?", text):
        raise row.error(column, _("'%(text)s' is not a number.") % {"text": text})
    return Decimal(text.replace(",", "."))


def hour(row: Row, column: str, text: str, day: date) -> int:
    try:
        return to_micros(datetime.combine(day, time.fromisoformat(text), BUDAPEST))
    except ValueError:
        raise row.error(column, _("Give a time of day, such as 08:30.")) from None


def moment(row: Row, column: str) -> int:
    return to_micros(row.datetime(column, required=True))
