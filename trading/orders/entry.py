"""The one way in for orders, from the web ticket and the API alike."""

import uuid
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from exchange.accounts.models import Firm, User
from exchange.errors import NotAllowed, Refused
from listings.securities.models import Security
from trading.engine import (
    CancelOrder,
    Capacity,
    Command,
    Details,
    Execution,
    ModifyOrder,
    NewOrder,
    OrderType,
    Quote,
    Reason,
    Refuse,
    Restriction,
    Side,
    Terms,
    Validity,
    quote_side,
)
from trading.host.client import Rejection, send
from trading.host.messages import Request
from trading.members.models import Membership, makes_market, member_of, traders_of
from trading.orders.models import DETAILS, Fill, Order, Status, order_key, quote_key
from trading.prices import to_units

# How each of an order's terms reaches the engine.
_TERMS: dict[str, Callable[[Any], Any]] = {
    "type": OrderType,
    "validity": Validity,
    "expires": date.isoformat,
    "restriction": Restriction,
    "peak": int,
    "stop_price": to_units,
    "bound": to_units,
    "at_close": bool,
    "persistent": bool,
}
_CHANGES: dict[str, Callable[[Any], Any]] = _TERMS | {"price": to_units, "execution": Execution}


def orders_of(trader: User) -> QuerySet[Order]:
    return Order.objects.filter(member=member_of(trader)).select_related("security", "trader").order_by("-pk")


def fills_of(trader: User) -> QuerySet[Fill]:
    return (
        Fill.objects.filter(member=member_of(trader))
        .select_related("trade__security", "order")
        .order_by("-pk")
    )


def enter_order(
    *,
    trader: User,
    security: Security,
    client_order_id: str,
    side: str,
    quantity: int,
    price: Decimal | None = None,
    execution: str = "",
    confirmed: bool = False,
    **more: Any,
) -> tuple[Order, bool]:
    """Returns the order, and whether this id had been sent before. If so, nothing new has happened.

    `more` takes the fields of the engine's `Terms` and `Details`.
    """
    member = admitted_member(trader, security.market)
    key = order_key(member.pk, client_order_id)
    terms = {name: more.pop(name) for name in _TERMS if name in more}
    details = _details(trader, member, security, **more)
    command: Command = _too_fine(security, key, price, *terms.values()) or NewOrder(
        *(0, security.isin, key, str(member.pk), Side(side), quantity),
        price=None if price is None else to_units(price),
        execution=Execution(execution),
        terms=Terms(**_converted(terms)),
        details=details,
        confirmed=confirmed,
    )
    answer = send(security.market, Request(key, trader.pk, command))
    return orders_of(trader).get(market=security.market, key=key), answer.repeated


def enter_quote(
    *,
    trader: User,
    security: Security,
    client_order_id: str,
    bid_price: Decimal,
    bid_quantity: int,
    ask_price: Decimal,
    ask_quantity: int,
    confirmed: bool = False,
    **more: Any,
) -> tuple[list[Order], bool]:
    """Returns the bid and the ask. They replace the member's last quote in this security."""
    member = admitted_member(trader, security.market)
    key = quote_key(member.pk, client_order_id)
    details = _details(trader, member, security, capacity=Capacity.MARKET_MAKER, **more)
    command: Command = _too_fine(security, key, bid_price, ask_price) or Quote(
        *(0, security.isin, key, str(member.pk)),
        *(to_units(bid_price), bid_quantity, to_units(ask_price), ask_quantity),
        details=details,
        confirmed=confirmed,
    )
    answer = send(security.market, Request(key, trader.pk, command))
    sides = orders_of(trader).filter(market=security.market, key__in=[quote_side(key, each) for each in Side])
    return list(sides.order_by("side")), answer.repeated


def modify_order(
    order: Order,
    *,
    trader: User,
    request_id: str,
    open_quantity: int | None = None,
    text: str | None = None,
    confirmed: bool = False,
    **changes: Any,
) -> Order:
    """None keeps a value. A request id that was sent for this order before gets its first answer."""
    member = admitted_member(trader, order.market)
    if all(value is None for value in (open_quantity, text, *changes.values())):
        raise Refused(_("Give at least one new value."))
    # The engine keeps no details, and needs them to apply the limits of whoever modifies.
    kept: dict[str, Any] = {name: getattr(order, name) for name in DETAILS} | (
        {} if text is None else {"text": text}
    )
    details = replace(Details(**kept), capacity=Capacity(order.capacity), trader=str(trader.pk))
    command: Command = _too_fine(order.security, order.key, *changes.values()) or ModifyOrder(
        *(0, order.security.isin, order.key, str(member.pk), open_quantity),
        **_converted(changes),
        details=details,
        confirmed=confirmed,
    )
    send(order.market, Request(f"modify/{order.pk}/{request_id}", trader.pk, command))
    return orders_of(trader).get(pk=order.pk)


def cancel_order(order: Order, *, trader: User) -> Order:
    """Cancelling a cancelled order succeeds, so that it is safe to ask again. A quote goes as a whole."""
    member = admitted_member(trader, order.market)
    command = CancelOrder(0, order.security.isin, order.key, str(member.pk))
    try:
        send(order.market, Request(f"cancel/{uuid.uuid4().hex}", trader.pk, command))
    except Rejection:
        order = orders_of(trader).get(pk=order.pk)
        if not (order.status == Status.CANCELLED or order.cancel_pending):
            raise
    return orders_of(trader).get(pk=order.pk)


def admitted_member(trader: User, market: str) -> Firm:
    member = member_of(trader)
    if member is None:
        raise NotAllowed(_("Only a member's named traders can trade."), clause="XB III 1.6")
    if not Membership.objects.filter(firm=member, market=market).exists():
        raise NotAllowed(_("Your firm has no trading right on this market."), clause="XB III 1.1")
    return member


def _details(
    trader: User, member: Firm, security: Security, capacity: str = Capacity.OWN_ACCOUNT, **more: Any
) -> Details:
    details = Details(Capacity(capacity), str(trader.pk), **more)
    as_market_maker = details.capacity is Capacity.MARKET_MAKER or details.liquidity_provision
    if as_market_maker and not makes_market(member, security):
        raise NotAllowed(_("Your firm is not a market maker in this security."), clause="XB III 7.3")
    if details.on_behalf_of and not traders_of(member).filter(email__iexact=details.on_behalf_of).exists():
        raise Refused(_("This is not a trader of your firm."), clause="XB III 7.2", field="on_behalf_of")
    for name, code, is_algorithm in [
        ("executor", details.executor, details.executor_is_algorithm),
        ("decider", details.decider, details.decider_is_algorithm),
    ]:
        if is_algorithm and not code:
            raise Refused(_("Give the algorithm's id."), clause="XB III 7.2.1", field=name)
        if code and not (is_algorithm or code.isdecimal()):
            raise Refused(_("A person's short code is a number."), clause="XB III 7.2", field=name)
    return details


def _converted(values: dict[str, Any]) -> dict[str, Any]:
    return {name: _CHANGES[name](value) for name, value in values.items() if value is not None}


def _too_fine(security: Security, key: str, *values: object) -> Refuse | None:
    """A price that the engine cannot hold is off every tick, and is rejected in its turn."""
    for price in values:
        if isinstance(price, Decimal) and price != round(price, 4):
            return Refuse(0, security.isin, key, Reason.OFF_TICK, f"{security.tick_at(price).normalize():f}")
    return None
