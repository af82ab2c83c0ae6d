"""What all detectors need to know of a day: who stands behind each order, and each trade with its parties."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from surveillance.flow.walk import Walk
from trading.engine import Accepted, Capacity, Deleted, Details, Event, Modified, Phase, Side, Traded, Woken
from trading.engine.terms import PRICE_SCALE

OPPOSITE = {Side.BUY: Side.SELL, Side.SELL: Side.BUY}
SIGN = {Side.BUY: 1, Side.SELL: -1}


class Account(NamedTuple):
    member: str
    client: str = ""  # a short code; empty for the member's own account


@lru_cache(maxsize=2**16)
def account_of(member: str, capacity: str, client: str) -> Account:
    return Account(member, client.lstrip("0") or client if capacity == Capacity.AGENT else "")


@dataclass(slots=True)
class Ticket:
    """An order as it last arrived in the book. One from an earlier day has only its id and account."""

    id: str
    account: Account
    time: int = 0
    sequence: int = 0
    turn: int = 0  # which arrival of the day it was


@dataclass(slots=True)
class Match:
    time: int
    sequence: int
    security: str
    price: int
    quantity: int
    sides: dict[Side, Ticket]
    taker: Side | None = None  # outside continuous trading there is none


class Close(NamedTuple):
    price: int
    volume: int


@dataclass(frozen=True)
class News:
    """A disclosure that may move a security's price."""

    disclosure: int
    security: str
    time: int
    earlier: Sequence[Match] = ()  # the trades to look back on, without today's
    is_bad: bool = False  # by its very kind, whatever the price does
    link: str = ""


@dataclass(frozen=True)
class Records:
    """What the day's journal does not say."""

    # Each by its journal entry, buy order, sell order and quantity.
    cancelled: Sequence[tuple[int, str, str, int]] = ()
    closes: Mapping[str, Sequence[Close]] = field(default_factory=dict)  # of earlier days, oldest first
    news: Sequence[News] = ()
    owners: Mapping[Account, str] = field(default_factory=dict)  # clients' identifiers, where mapped
    pooled: frozenset[Account] = frozenset()  # codes that stand for several clients


class Tape:
    def __init__(self, walk: Walk, records: Records) -> None:
        self.walk, self.records = walk, records
        # A cancelled trade formed no price and no position, but it still shows what somebody tried.
        self.on_any_trade: list[Callable[[Match], None]] = []
        self.on_standing_trade: list[Callable[[Match], None]] = []
        self.standing: dict[str, list[Match]] = defaultdict(list)  # the day's trades, by security
        self.replaced = Ticket("", Account(""))  # the order that is being modified, as it stood before
        self._cancelled = Counter(records.cancelled)
        self._securities = dict(walk.state.securities)  # kept even if delisted during the day
        self._tickets: dict[tuple[str, str], Ticket] = {}
        self._gone: list[tuple[str, str]] = []
        self._turns = count(1)
        walk.before(Accepted, self._accepted)
        walk.before(Modified, self._modified)
        walk.before(Woken, self._woken)
        walk.before(Deleted, lambda event: self._gone.append((event.security, event.id)))
        walk.before(Traded, self._traded)
        walk.after_entry(self._forget)

    def ticket(self, security: str, key: str) -> Ticket:
        if known := self._tickets.get((security, key)):
            return known
        order = self.walk.order(security, key)
        return Ticket(key, account_of(order.member, order.details.capacity, order.details.client))

    def euros(self, security: str, amount: int) -> int:
        """What price times quantity is worth, in whole euros. Without a rate, in its own currency."""
        listed = self._securities.get(security) or self.walk.state.securities.get(security)
        times, per = (listed and listed.euros) or (1, 1)
        return amount * times // (per * PRICE_SCALE)

    def _arrive(self, event: Accepted | Modified | Woken, account: Account) -> None:
        ticket = Ticket(event.id, account, event.time, self.walk.sequence, next(self._turns))
        self._tickets[event.security, event.id] = ticket

    def _accepted(self, event: Accepted) -> None:
        self._arrive(event, _account(event.member, event.details))

    def _modified(self, event: Modified) -> None:
        ticket = self.replaced = self.ticket(event.security, event.id)
        account = _account(ticket.account.member, event.details) if event.details else ticket.account
        if event.keeps_priority:
            self._tickets[event.security, event.id] = replace(ticket, account=account)
        else:
            self._arrive(event, account)

    def _woken(self, event: Woken) -> None:
        self._arrive(event, self.ticket(event.security, event.id).account)

    def _traded(self, event: Traded) -> None:
        name, sequence = event.security, self.walk.sequence
        security = self._securities[name] = self.walk.state.securities[name]
        buy, sell = self.ticket(name, event.buy), self.ticket(name, event.sell)
        match = Match(
            event.time, sequence, name, event.price, event.quantity, {Side.BUY: buy, Side.SELL: sell}
        )
        if security.status.phase is Phase.CONTINUOUS and not event.auction:
            match.taker = Side.BUY if buy.turn > sell.turn else Side.SELL
        orders = security.book.orders
        for order in (event.buy, event.sell):
            if orders[order].quantity == event.quantity:
                self._gone.append((name, order))
        for listener in self.on_any_trade:
            listener(match)
        if self._cancelled and self._cancelled[key := (sequence, buy.id, sell.id, event.quantity)]:
            self._cancelled[key] -= 1
            return
        self.standing[name].append(match)
        for listener in self.on_standing_trade:
            listener(match)

    def _forget(self, events: Sequence[Event]) -> None:
        while self._gone:
            self._tickets.pop(self._gone.pop(), None)


def _account(member: str, details: Details) -> Account:
    return account_of(member, details.capacity, details.client)
