"""Turns commands back into an order file that replays to the same trades."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import assert_never

from exchange.tables import write_csv
from trading.days import from_micros
from trading.engine import Command, Details, OrderType, Restriction, Terms, Validity, price_text
from trading.engine import commands as cmd
from trading.engine.day import TradingDay
from trading.engine.terms import RATE_SCALE
from trading.replay.cells import COLUMNS, HOURS, NO_RESTRICTION

Cells = dict[str, str | int | None]
_SECOND = 1_000_000
_MINUTE = 60 * _SECOND


def write_orders(commands: Iterable[Command]) -> Iterator[bytes]:
    return write_csv(COLUMNS, order_rows(commands), language="en")


def order_rows(commands: Iterable[Command]) -> Iterator[list[str]]:
    """The cells under `COLUMNS`. A request too malformed to write, which changed nothing, is a `clock`."""
    time = 0
    for command in commands:
        time = max(time, command.time)
        action, cells = _row(command)
        named = {name: getattr(command, name, None) for name in ("security", "id", "member")}
        row = {"time": _moment(time), "action": action, **named, **cells}
        yield [_text(row.get(column)) for column in COLUMNS]


def _row(command: Command) -> tuple[str, Cells]:
    if isinstance(command, cmd.MemberCommand):
        return _request(command)
    match command:
        case cmd.Clock() | cmd.Refuse():
            return "clock", {}
        case cmd.StartDay():
            day = command.day
            return "day", {"date": day.date, "seed": f"x{day.seed:x}", "settings": _pairs(_parameters(day))}
        case cmd.ListSecurity():
            return "list", {"price": _price(command.price), **_listing(command)}
        case cmd.Amend():
            return "amend", {"keep_orders": command.keep_orders, **_listing(command)}
        case cmd.Withdraw():
            return "withdraw", {"kind": " ".join(command.kinds)}
        case cmd.Delist() | cmd.Freeze() | cmd.Release():
            return type(command).__name__.lower(), {}
        case cmd.Halt() | cmd.Resume():
            return type(command).__name__.lower(), {"kind": command.kind}
        case cmd.ScheduleAuction():
            return "auction", {"start": _moment(command.start), "end": _moment(command.end)}
        case cmd.ChangeHours():
            hours = {name: from_micros(getattr(command.schedule, name)).time() for name in HOURS}
            return "hours", {"settings": _pairs(hours)}
        case cmd.ResetPrices():
            return "reset", _reset(command)
        case cmd.SetRates():
            rates = {name: f"{Decimal(rate) / RATE_SCALE:f}" for name, rate in command.rates.items()}
            return "rates", {"settings": _pairs(rates)}
        case cmd.LiftLimit():
            return "lift", {"end": _moment(command.until), **_maximums(command)}
        case cmd.DeleteOrders():
            traders = " ".join(command.traders)
            return "delete", {"kind": command.reason, "trader": traders, "client": command.client}
        case cmd.LimitTrader():
            return "limit", {"trader": command.trader, **_maximums(command)}
        case _:
            assert_never(command)


def _request(command: cmd.MemberCommand) -> tuple[str, Cells]:
    if isinstance(command, cmd.CancelOrder):
        return "cancel", {}
    cells: Cells = {"confirmed": None if command.confirmed else False, **_details(command.details)}
    if isinstance(command, cmd.Quote):
        cells |= {"price": _price(command.bid_price), "quantity": command.bid_quantity}
        return "quote", cells | {"ask_price": _price(command.ask_price), "ask_quantity": command.ask_quantity}
    cells |= {"quantity": command.quantity, "price": _price(command.price), "execution": command.execution}
    if isinstance(command, cmd.ModifyOrder):
        if command.expires and command.validity not in (None, Validity.GTD):
            return "clock", {}
        cleared: Cells = {"restriction": NO_RESTRICTION} if command.restriction is Restriction.NONE else {}
        return "modify", cells | _terms(command) | cleared
    terms = command.terms
    if (terms.type is OrderType.LIMIT and command.price is None) or (terms.validity is Validity.GTD) is (
        terms.expires is None
    ):
        return "clock", {}
    return "new", cells | {"side": command.side} | _terms(terms)


def _terms(terms: Terms | cmd.ModifyOrder) -> Cells:
    return {
        "type": terms.type,
        "validity": terms.expires or (None if terms.validity is Validity.GTD else terms.validity),
        "restriction": terms.restriction,
        "peak": terms.peak,
        "stop_price": _price(terms.stop_price),
        "bound": _price(terms.bound),
        "at_close": terms.at_close,
        "persistent": terms.persistent,
    }


def _details(details: Details | None) -> Cells:
    """Only what the engine checks."""
    return (
        {"capacity": details.capacity, "client": details.client, "trader": details.trader} if details else {}
    )


def _listing(terms: cmd.ListSecurity | cmd.Amend) -> Cells:
    return {
        "tick": _price(terms.tick),
        "ticks": _pairs({price_text(band.start): price_text(band.tick) for band in terms.ticks}),
        "lot": terms.lot,
        "face_value": _price(terms.face_value),
        "currency": terms.currency,
        "minimum_peak": terms.minimum_peak,
        "minimum_iceberg": terms.minimum_iceberg,
    }


def _reset(reset: cmd.ResetPrices) -> Cells:
    return {
        "price": _price(reset.reference_price),
        "base_price": _price(reset.base_price),
        "dynamic_corridor": _percent(reset.dynamic_corridor),
        "static_corridor": _percent(reset.static_corridor),
        "price_limit": _percent(reset.price_limit),
        "ground": reset.ground,
        "dividend": _price(reset.dividend or None),
    }


def _maximums(limit: cmd.LiftLimit | cmd.LimitTrader) -> Cells:
    return {"value": _price(limit.maximum_value), "quantity": limit.maximum_quantity}


def _parameters(day: TradingDay) -> Cells:
    """The inverse of `trading.days.start_day`."""
    schedule, model = day.schedule, day.model
    shares = (
        "dynamic_corridor",
        "static_corridor",
        "price_limit",
        "minimum_peak_share",
        "minimum_dividend_share",
    )
    lengths = ("volatility_call", "auction_extension", "balancing", "reopening_pre_trading", "reopening_call")
    return {
        **{name: f"{from_micros(getattr(schedule, name)):%H:%M}" for name in HOURS if name != "post_trading"},
        "trade_at_close": (schedule.post_trading - schedule.closing_auction) // _MINUTE,
        "random_end": schedule.random_end // _SECOND,
        **{name: _percent(getattr(model, name)) for name in shares},
        **{name: getattr(model, name) // _MINUTE for name in lengths},
        **{name: _price(getattr(model, name)) for name in ("maximum_value", "minimum_iceberg_value")},
        **{
            name: getattr(model, name)
            for name in ("maximum_quantity", "extended_corridor", "longest_validity")
        },
    }


def _pairs(values: Mapping[str, object]) -> str:
    return " ".join(f"{name}={value}" for name, value in values.items())


def _price(units: int | None) -> str | None:
    return None if units is None else price_text(units)


def _percent(basis_points: int | None) -> str | None:
    return None if basis_points is None else f"{Decimal(basis_points) / 100:f}"


def _moment(time: int) -> str:
    return from_micros(time).replace(tzinfo=None).isoformat(" ")


def _text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else str(value)
