"""A trader's own orders and trades, and what can still be done about a trade."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from django.db.models import QuerySet

from exchange import clock
from exchange.accounts.models import User
from exchange.markets.market import Market
from trading.cancellations.amendments import last_moment_to_amend
from trading.cancellations.services import last_moment_to_ask
from trading.members.rights import traders_seen_by
from trading.orders import entry, wording
from trading.orders.models import Fill, Order, TradeKind


class Remedies(NamedTuple):
    """Until when each is open, if it is."""

    amend: datetime | None = None
    cancel: datetime | None = None


def orders_of(user: User) -> QuerySet[Order]:
    return entry.orders_of(user).filter(trader__in=traders_seen_by(user))


def fills_of(user: User) -> QuerySet[Fill]:
    return entry.fills_of(user).filter(trader__in=traders_seen_by(user))


def worded(orders: Iterable[Order]) -> list[tuple[Order, str, str]]:
    return [(order, wording.conditions_of(order), wording.state_of(order)) for order in orders]


def remedies_for(fill: Fill) -> Remedies:
    trade, now = fill.trade, clock.now()
    if trade.cancelled_at or clock.day_of(trade.time) != now.date():
        return Remedies()
    amend = last_moment_to_amend(trade) if trade.market != Market.XBOND else None  # XB III 14
    cancel = last_moment_to_ask(trade) if trade.kind == TradeKind.BOOK else None  # XT 5.6.2
    return Remedies(*(last if last and now <= last else None for last in (amend, cancel)))
