"""A trader's own orders and trades, and what can still be done about a trade."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from exchange import clock
from exchange.accounts.models import User
from exchange.markets.market import Market
from trading.cancellations.amendments import last_moment_to_amend
from trading.cancellations.services import last_moment_to_ask
from trading.members.rights import traders_managed_by
from trading.orders import wording
from trading.orders.models import Fill, Order, TradeKind


class Remedies(NamedTuple):
    """Until when each is open, if it is."""

    amend: datetime | None = None
    cancel: datetime | None = None


def managed_by(user: User) -> list[int]:
    """The traders whose orders and trades this person may act on. A drop copy only reads."""
    return sorted(traders_managed_by(user).values_list("pk", flat=True))


def worded(orders: Iterable[Order]) -> list[tuple[Order, str, str]]:
    return [(order, wording.conditions_of(order), wording.state_of(order)) for order in orders]


def remedies_for(fill: Fill, managed: list[int]) -> Remedies:
    trade, now = fill.trade, clock.now()
    if fill.trader_id not in managed or trade.cancelled_at or clock.day_of(trade.time) != now.date():
        return Remedies()
    amend = last_moment_to_amend(trade) if trade.market != Market.XBOND else None  # XB III 14
    cancel = last_moment_to_ask(trade) if trade.kind == TradeKind.BOOK else None  # XT 5.6.2
    return Remedies(*(last if last and now <= last else None for last in (amend, cancel)))
