"""The one way in for orders, from the web ticket and the API alike."""

import uuid
from decimal import Decimal

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from exchange.accounts.models import Firm, User
from exchange.errors import NotAllowed, Refused, Unavailable
from listings.securities.models import Security
from trading.engine import CancelOrder, Command, Execution, NewOrder, Reason, Refuse, Rejected, Side, explain
from trading.host import client
from trading.host.messages import Answer, Request
from trading.members.models import Membership, member_of
from trading.orders.models import Fill, Order, Status, order_key
from trading.prices import to_units


class OrderRejected(Refused):
    FIELDS = {
        Reason.OFF_TICK: "price",
        Reason.PRICE_NOT_POSITIVE: "price",
        Reason.ODD_LOT: "quantity",
        Reason.QUANTITY_NOT_POSITIVE: "quantity",
        Reason.QUANTITY_TOO_LARGE: "quantity",
    }

    def __init__(self, event: Rejected) -> None:
        super().__init__(explain(event, _), clause=event.clause, field=self.FIELDS.get(event.reason))
        self.code = event.reason.value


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
    price: Decimal,
    execution: str = "",
) -> tuple[Order, bool]:
    """Returns the order, and whether this id had been sent before. If so, nothing new has happened."""
    member = admitted_member(trader, security.market)
    key = order_key(member.pk, client_order_id)
    command: Command
    try:
        units = to_units(price)
    except ValueError:  # finer than any tick
        command = Refuse(0, security.isin, key, Reason.OFF_TICK, f"{security.tick.normalize():f}")
    else:
        command = NewOrder(
            0, security.isin, key, str(member.pk), Side(side), quantity, units, Execution(execution)
        )
    answer = _send(security.market, Request(key, trader.pk, command))
    return orders_of(trader).get(market=security.market, key=key), answer.repeated


def cancel_order(order: Order, *, trader: User) -> Order:
    """Cancelling a cancelled order succeeds, so that it is safe to ask again."""
    member = admitted_member(trader, order.market)
    command = CancelOrder(0, order.security.isin, order.key, str(member.pk))
    try:
        _send(order.market, Request(f"cancel/{uuid.uuid4().hex}", trader.pk, command))
    except OrderRejected:
        if not orders_of(trader).filter(pk=order.pk, status=Status.CANCELLED).exists():
            raise
    return orders_of(trader).get(pk=order.pk)


def admitted_member(trader: User, market: str) -> Firm:
    member = member_of(trader)
    if member is None:
        raise NotAllowed(_("Only a member's named traders can trade."), clause="XB III 1.6")
    if not Membership.objects.filter(firm=member, market=market).exists():
        raise NotAllowed(_("Your firm has no trading right on this market."), clause="XB III 1.1")
    return member


def _send(market: str, request: Request) -> Answer:
    [answer] = client.ask(market, [request])
    if answer.stale:
        raise Unavailable(
            _("The request waited too long for the engine, and was not carried out. Send it again.")
        )
    if answer.rejection:
        raise OrderRejected(answer.rejection)
    return answer
