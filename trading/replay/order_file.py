"""Turns the rows of an order file into engine commands."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from pathlib import Path
from sys import intern

from django.utils.translation import gettext as _

from exchange.errors import Refused
from exchange.tables import Row, read_table
from trading.days import from_micros
from trading.engine import (
    MASS_DELETIONS,
    Command,
    Ground,
    HaltKind,
    Kind,
    Reason,
    StartDay,
    TickBand,
    price_text,
)
from trading.engine import commands as cmd
from trading.prices import to_rate, to_units
from trading.replay import cells, member_rows
from trading.replay.days import Days

_REQUESTS: dict[str, Callable[[Row, int, str, str, str], Command]] = {
    "new": member_rows.new_order,
    "cancel": lambda row, *request: cmd.CancelOrder(*request),
    "modify": member_rows.modification,
    "quote": member_rows.quote,
}
_TO_SECURITY = ("list", "amend", "withdraw", "delist", "freeze", "release", "auction", "reset", "lift")
_ACTIONS = (*_REQUESTS, *_TO_SECURITY, "clock", "halt", "resume", "rates", "limit", "delete", "day", "hours")

_FIRST_TERMS = cmd.Amend(0, "", tick=1, lot=1, face_value=to_units(Decimal(100)), currency="EUR")
# Every trading day in between is run, so a mistyped year would take minutes.
_LONGEST_GAP_DAYS = 1000
_LONGEST_GAP = timedelta(days=_LONGEST_GAP_DAYS) // timedelta(microseconds=1)


def read_orders(source: Path, days: Days | None = None) -> Iterator[Command]:
    """One command for each row, in file order. Whatever is wrong with the file is a TableError.

    Without `days`, as for a venue that keeps its own, the rows about the day only move the clock.
    """
    return map(_Reader(days).command, read_table(source, columns=cells.COLUMNS, required=["time", "action"]))


class _Reader:
    """Remembers what earlier rows said."""

    def __init__(self, days: Days | None) -> None:
        self._days = days
        self._started: StartDay | None = None
        self._time: int | None = None
        self._terms: dict[str, cmd.Amend] = {}
        self._members: dict[tuple[str, str], str] = {}

    def command(self, row: Row) -> Command:
        time, action = self._advance(row), row.choice("action", _ACTIONS, required=True)
        if action in _REQUESTS:
            return self._request(row, time, action)
        if action in _TO_SECURITY:
            return self._to_security(row, time, action, intern(row.text("security", required=True)))
        match action:
            case "halt" | "resume":
                kind = row.choice("kind", tuple(HaltKind)) or HaltKind.SUSPENSION
                return (cmd.Halt if action == "halt" else cmd.Resume)(time, row.text("security"), kind)
            case "rates":
                rates = cells.pairs(row, "settings").items()
                return cmd.SetRates(
                    time, {name: to_rate(cells.number(row, "settings", text)) for name, text in rates}
                )
            case "limit":
                who = row.text("member", required=True), row.text("trader", required=True)
                return cmd.LimitTrader(time, *who, cells.units(row, "value"), row.integer("quantity"))
            case "delete":
                return _deletion(row, time)
            case "day" if self._days:
                return self._day(row, time, self._days)
            case "hours" if self._days:
                return self._hours(row, time, self._days)
            case _:
                return cmd.Clock(time)

    def _advance(self, row: Row) -> int:
        time = cells.moment(row, "time")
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

    def _request(self, row: Row, time: int, action: str) -> Command:
        # One copy of each name keeps a long file small, and the engine's look-ups quick.
        key = security, order_id = intern(row.text("security", required=True)), row.text("id", required=True)
        member = intern(row.text("member"))
        if action in ("new", "quote"):
            self._members[key] = member
        try:
            return _REQUESTS[action](row, time, security, order_id, member or self._members.get(key, ""))
        except member_rows.TooFine:
            if security not in self._terms:
                return cmd.Refuse(time, security, order_id, Reason.UNKNOWN_SECURITY)
            return cmd.Refuse(
                time, security, order_id, Reason.OFF_TICK, price_text(self._terms[security].tick)
            )

    def _to_security(self, row: Row, time: int, action: str, security: str) -> Command:
        match action:
            case "list":
                price = cells.positive_units(row, "price", row.decimal("price", required=True))
                terms = _amended(row, time, security, _FIRST_TERMS)
                self._terms.setdefault(security, terms)
                return cmd.ListSecurity(
                    time, security, price, terms.tick, terms.lot, terms.face_value, terms.currency,
                    terms.ticks, terms.minimum_peak, terms.minimum_iceberg,
                )  # fmt: skip
            case "amend":
                self._terms[security] = _amended(row, time, security, self._terms.get(security, _FIRST_TERMS))
                return self._terms[security]
            case "delist":
                self._terms.pop(security, None)
                return cmd.Delist(time, security)
            case "withdraw":
                return cmd.Withdraw(time, security, _kinds(row))
            case "auction":
                start = cells.moment(row, "start") if row.text("start") else time
                return cmd.ScheduleAuction(time, security, start, cells.moment(row, "end"))
            case "reset":
                return _reset(row, time, security)
            case "lift":
                member, until = row.text("member", required=True), cells.moment(row, "end")
                return cmd.LiftLimit(
                    time, security, member, until, cells.units(row, "value"), row.integer("quantity")
                )
            case _:
                return (cmd.Freeze if action == "freeze" else cmd.Release)(time, security)

    def _day(self, row: Row, time: int, days: Days) -> StartDay:
        day = row.date("date") or from_micros(time).date()
        if abs(day - from_micros(time).date()).days > _LONGEST_GAP_DAYS:
            raise row.error("date", _("The date is too far from the row's time. Check the year."))
        if self._started and day.isoformat() <= self._started.day.date:
            raise row.error("date", _("Each day must be later than the one before."))
        try:
            start = days.start(day, _seed(row), cells.pairs(row, "settings"))
        except Refused as refusal:
            raise row.error("settings", str(refusal)) from None
        self._started = replace(start, time=time)
        return self._started

    def _hours(self, row: Row, time: int, days: Days) -> cmd.ChangeHours:
        usual = (self._started or days.start(from_micros(time).date())).day.schedule
        day, named = from_micros(usual.pre_trading).date(), cells.pairs(row, "settings")
        if not named.keys() <= set(cells.HOURS):
            raise row.error("settings", _("Choose from: %(names)s.") % {"names": ", ".join(cells.HOURS)})
        schedule = replace(
            usual, **{name: cells.hour(row, "settings", text, day) for name, text in named.items()}
        )
        if "post_trading" not in named:
            follows = schedule.closing_auction + usual.post_trading - usual.closing_auction
            schedule = replace(schedule, post_trading=min(follows, schedule.close))
        return cmd.ChangeHours(time, schedule)


def _seed(row: Row) -> int:
    """In hexadecimal after an x, because a spreadsheet would round so long a number."""
    text = row.text("seed") or "0"
    try:
        return int(text[1:], 16) if text.startswith("x") else int(text)
    except ValueError:
        raise row.error("seed", _("'%(text)s' is not a number.") % {"text": text}) from None


def _amended(row: Row, time: int, security: str, old: cmd.Amend) -> cmd.Amend:
    """An empty cell keeps the old term, except that a tick replaces the whole table."""
    bands = tuple(
        TickBand(*(cells.positive_units(row, "ticks", cells.number(row, "ticks", text)) for text in band))
        for band in cells.pairs(row, "ticks").items()
    )
    lot, peak, iceberg = (row.integer(column) for column in ("lot", "minimum_peak", "minimum_iceberg"))
    return cmd.Amend(
        time,
        security,
        tick=cells.units(row, "tick") or old.tick,
        lot=old.lot if lot is None else lot,
        face_value=cells.units(row, "face_value") or old.face_value,
        currency=row.text("currency") or old.currency,
        ticks=bands if bands or row.text("tick") else old.ticks,
        minimum_peak=old.minimum_peak if peak is None else peak,
        minimum_iceberg=old.minimum_iceberg if iceberg is None else iceberg,
        keep_orders=row.boolean("keep_orders") is True,
    )


def _deletion(row: Row, time: int) -> cmd.DeleteOrders:
    return cmd.DeleteOrders(
        time,
        row.text("security"),
        row.text("member", required=True),
        reason=row.choice("kind", MASS_DELETIONS) or Reason.KILL_SWITCH,
        traders=tuple(row.text("trader").split()),
        client=row.text("client"),
        id=row.text("id"),
    )


def _kinds(row: Row) -> tuple[Kind, ...]:
    try:
        return tuple(map(Kind, row.text("kind").split()))
    except ValueError:
        raise row.error("kind", _("Choose from: %(names)s.") % {"names": ", ".join(Kind)}) from None


def _reset(row: Row, time: int, security: str) -> cmd.ResetPrices:
    return cmd.ResetPrices(
        time,
        security,
        reference_price=cells.units(row, "price"),
        base_price=cells.units(row, "base_price"),
        dynamic_corridor=cells.share(row, "dynamic_corridor"),
        static_corridor=cells.share(row, "static_corridor"),
        price_limit=cells.share(row, "price_limit"),
        ground=row.choice("ground", tuple(Ground)) or Ground.ORDERLY_TRADING,
        dividend=cells.units(row, "dividend") or 0,
    )
