"""Turns the rows of an order file into engine commands."""

from collections.abc import Iterator
from datetime import timedelta
from decimal import Decimal
from pathlib import Path

from django.utils.translation import gettext as _

from exchange.tables import Row, read_table
from trading.days import from_micros, to_micros
from trading.engine import (
    CancelOrder,
    Clock,
    Command,
    Execution,
    Halt,
    ListSecurity,
    NewOrder,
    Reason,
    Refuse,
    Resume,
    Side,
    price_text,
)
from trading.prices import to_units

COLUMNS = (
    *("time", "action", "security", "id", "member", "side", "quantity", "price", "type", "execution"),
    *("validity", "restriction", "peak", "stop_price", "bound", "at_close", "persistent"),
    *("ask_price", "ask_quantity", "tick"),
)
_ACTIONS = ("new", "cancel", "list", "clock", "modify", "quote", "halt", "resume", "freeze", "release")
_SIDES = tuple(Side)
_EXECUTIONS = (Execution.IOC, Execution.FOK, Execution.BOC)
_TYPES = ("limit", "market", "market-to-limit")
_RESTRICTIONS = ("opening", "intraday", "closing", "auctions", "main", "main-auctions", "surplus")

_FINEST_TICK = 1
_FACE_VALUE = to_units(Decimal(100))
# Every trading day in between is run, so a mistyped year would take minutes.
_LONGEST_GAP_DAYS = 1000
_LONGEST_GAP = timedelta(days=_LONGEST_GAP_DAYS) // timedelta(microseconds=1)


def read_orders(source: Path) -> Iterator[Command]:
    """One command for each row, in file order. Whatever is wrong with the file is a TableError."""
    return map(_Reader().command, read_table(source, columns=COLUMNS, required=["time", "action"]))


class _Reader:
    """Remembers what earlier rows said."""

    def __init__(self) -> None:
        self._time: int | None = None
        self._ticks: dict[str, int] = {}
        self._members: dict[tuple[str, str], str] = {}

    def command(self, row: Row) -> Command:
        time = self._advance(row)
        match action := row.choice("action", _ACTIONS, required=True):
            case "new":
                return self._new(row, time)
            case "cancel":
                return self._cancel(row, time)
            case "list":
                return self._list(row, time)
            case "halt" | "resume":
                return (Halt if action == "halt" else Resume)(time, row.text("security", required=True))
            case "clock":
                return Clock(time)
            case _:
                _check_order_cells(row)
                security, order_id = row.text("security"), row.text("id")
                return Refuse(time, security, order_id, Reason.NOT_OFFERED, f"action={action}")

    def _advance(self, row: Row) -> int:
        time = to_micros(row.datetime("time", required=True))
        if time < 0:
            raise row.error("time", _("The time is before 1970. Check the date."))
        previous = time if self._time is None else self._time
        if time < previous:
            cause = _("The time is earlier than the previous row's, %(time)s.")
            raise row.error("time", cause % {"time": from_micros(previous).isoformat(" ")})
        if time - previous > _LONGEST_GAP:
            cause = _("The time is more than %(days)s days after the previous row's. Check the year.")
            raise row.error("time", cause % {"days": _LONGEST_GAP_DAYS})
        self._time = time
        return time

    def _list(self, row: Row, time: int) -> ListSecurity:
        security = row.text("security", required=True)
        price = _positive_units(row, "price")
        tick = _positive_units(row, "tick") if row.text("tick") else _FINEST_TICK
        self._ticks.setdefault(security, tick)
        return ListSecurity(time, security, price, tick, lot=1, face_value=_FACE_VALUE, currency="EUR")

    def _new(self, row: Row, time: int) -> NewOrder | Refuse:
        security, order_id = row.text("security", required=True), row.text("id", required=True)
        member = row.text("member")
        side = row.choice("side", _SIDES, required=True)
        quantity = row.integer("quantity", required=True)
        execution = row.choice("execution", _EXECUTIONS) or Execution.NONE
        if features := _features_not_offered(row):
            _check_order_cells(row)
            return Refuse(time, security, order_id, Reason.NOT_OFFERED, ", ".join(features))
        limit = row.decimal("price", required=True)
        try:
            price = to_units(limit)
        except ValueError:
            # Too fine for the engine to hold, and so off every tick: a rejected order, not a bad file.
            if security not in self._ticks:
                return Refuse(time, security, order_id, Reason.UNKNOWN_SECURITY)
            return Refuse(time, security, order_id, Reason.OFF_TICK, price_text(self._ticks[security]))
        self._members[security, order_id] = member
        return NewOrder(time, security, order_id, member, side, quantity, price, execution)

    def _cancel(self, row: Row, time: int) -> CancelOrder:
        security, order_id = row.text("security", required=True), row.text("id", required=True)
        member = row.text("member") or self._members.get((security, order_id), "")
        return CancelOrder(time, security, order_id, member)


def _features_not_offered(row: Row) -> list[str]:
    """The cells that ask for more than a plain day limit order, as `column=value`."""
    asked = {
        "type": row.choice("type", _TYPES) not in (None, "limit"),
        "validity": _outlasts_the_day(row),
        "restriction": row.choice("restriction", _RESTRICTIONS) is not None,
        "peak": row.integer("peak") is not None,
        "stop_price": row.decimal("stop_price") is not None,
        "bound": row.decimal("bound") is not None,
        "at_close": row.boolean("at_close") is True,
        "persistent": row.boolean("persistent") is False,
        "ask_price": row.decimal("ask_price") is not None,
        "ask_quantity": row.integer("ask_quantity") is not None,
    }
    return [f"{column}={row.text(column)}" for column, is_asked in asked.items() if is_asked]


def _outlasts_the_day(row: Row) -> bool:
    if any(map(str.isdigit, row.text("validity"))):
        return row.date("validity") is not None
    return row.choice("validity", ("day", "gtc")) == "gtc"


def _check_order_cells(row: Row) -> None:
    """A malformed cell is a bad file even in a row that will be refused."""
    row.choice("side", _SIDES)
    row.integer("quantity")
    row.decimal("price")
    row.choice("execution", _EXECUTIONS)
    _features_not_offered(row)


def _positive_units(row: Row, column: str) -> int:
    value = row.decimal(column, required=True)
    if value <= 0:
        raise row.error(column, _("The value must be above zero."))
    try:
        return to_units(value)
    except ValueError:
        raise row.error(column, _("The value has more than four decimal places.")) from None
