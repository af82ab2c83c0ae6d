"""The rows of an order file that stand for members' requests."""

from dataclasses import replace

from exchange.tables import Row
from trading.engine import (
    NO_DETAILS,
    PLAIN,
    Capacity,
    Details,
    Execution,
    ModifyOrder,
    NewOrder,
    OrderType,
    Quote,
    Restriction,
    Side,
    Terms,
    Validity,
)
from trading.engine.terms import MARKET_MAKING
from trading.prices import to_units
from trading.replay.cells import NO_RESTRICTION

_SIDES = tuple(Side)
_TYPES = tuple(OrderType)
_CAPACITIES = tuple(Capacity)
_EXECUTIONS = tuple(filter(None, Execution))
_RESTRICTIONS = (*filter(None, Restriction), NO_RESTRICTION)


class TooFine(Exception):
    """A price that the engine cannot hold, and so off every tick: a rejected order, not a bad file."""


def new_order(row: Row, time: int, security: str, order_id: str, member: str) -> NewOrder:
    side, quantity = row.choice("side", _SIDES, required=True), row.integer("quantity", required=True)
    execution = row.choice("execution", _EXECUTIONS) or Execution.NONE
    validity, expires = _validity(row)
    terms = Terms(
        type=row.choice("type", _TYPES) or OrderType.LIMIT,
        validity=validity or Validity.DAY,
        expires=expires,
        restriction=_restriction(row) or Restriction.NONE,
        peak=row.integer("peak"),
        at_close=row.boolean("at_close") is True,
        persistent=row.boolean("persistent") is not False,
        stop_price=_price(row, "stop_price"),
        bound=_price(row, "bound"),
    )
    price = _required_price(row, "price") if terms.type is OrderType.LIMIT else _price(row, "price")
    details, terms = _details(row, NO_DETAILS), PLAIN if terms == PLAIN else terms
    return NewOrder(
        time, security, order_id, member, side, quantity, price, execution, terms, details, _confirmed(row)
    )


def quote(row: Row, time: int, security: str, order_id: str, member: str) -> Quote:
    return Quote(
        time,
        security,
        order_id,
        member,
        bid_quantity=row.integer("quantity", required=True),
        ask_quantity=row.integer("ask_quantity", required=True),
        bid_price=_required_price(row, "price"),
        ask_price=_required_price(row, "ask_price"),
        details=_details(row, MARKET_MAKING),
        confirmed=_confirmed(row),
    )


def modification(row: Row, time: int, security: str, order_id: str, member: str) -> ModifyOrder:
    validity, expires = _validity(row)
    details = _details(row, NO_DETAILS)
    return ModifyOrder(
        time,
        security,
        order_id,
        member,
        quantity=row.integer("quantity"),
        type=row.choice("type", _TYPES),
        execution=row.choice("execution", _EXECUTIONS),
        validity=validity,
        expires=expires,
        restriction=_restriction(row),
        peak=row.integer("peak"),
        at_close=row.boolean("at_close"),
        persistent=row.boolean("persistent"),
        details=None if details is NO_DETAILS else details,
        confirmed=_confirmed(row),
        price=_price(row, "price"),
        stop_price=_price(row, "stop_price"),
        bound=_price(row, "bound"),
    )


def _price(row: Row, column: str) -> int | None:
    return _required_price(row, column) if row.text(column) else None


def _required_price(row: Row, column: str) -> int:
    price = row.decimal(column, required=True)
    try:
        return to_units(price)
    except ValueError:
        raise TooFine from None


def _validity(row: Row) -> tuple[Validity | None, str | None]:
    if any(map(str.isdigit, row.text("validity"))):
        return Validity.GTD, row.date("validity", required=True).isoformat()
    return row.choice("validity", (Validity.DAY, Validity.GTC)), None


def _restriction(row: Row) -> Restriction | None:
    text = row.choice("restriction", _RESTRICTIONS)
    return None if text is None else Restriction("" if text == NO_RESTRICTION else text)


def _confirmed(row: Row) -> bool:
    return row.boolean("confirmed") is not False


def _details(row: Row, default: Details) -> Details:
    capacity, client, trader = row.choice("capacity", _CAPACITIES), row.text("client"), row.text("trader")
    if not (capacity or client or trader):
        return default
    return replace(default, capacity=capacity or default.capacity, client=client, trader=trader)
