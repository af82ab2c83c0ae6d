"""Past orders go through the engine and the journal like any others. Only the queue is left out."""

import math
from decimal import Decimal
from itertools import count
from random import Random

from exchange.accounts.models import User
from exchange.config.sandbox.simulation import FOR_CLIENTS, Intention, intentions, simulated_traders
from exchange.markets.market import Market
from listings.securities.models import Security
from trading.books import show_books
from trading.engine import BookView, Details, NewOrder
from trading.host.market import MarketHost
from trading.host.messages import Envelope, Request
from trading.members.models import member_of
from trading.orders.models import order_key
from trading.prices import from_units, to_units


class Floor:
    def __init__(self) -> None:
        self._hosts = {market.value: MarketHost(market) for market in Market}
        self._random = Random(1864)
        self._numbers = count(1)

    def trade(self, *, vigour: int) -> None:
        traders = simulated_traders()
        for host in self._hosts.values():
            host.process()
            requests = []
            for security in Security.objects.filter(isin__in=host.engine.securities):
                maker, taker = self._random.sample(traders, 2)
                wishes = intentions(self._random, security, self.price_of(security), vigour=vigour)
                for trader, wish in zip((maker, maker, taker), wishes, strict=True):
                    requests.append(self._request(trader, security, wish, FOR_CLIENTS))
            host.process([Envelope(requests, reply_to="", expires=math.inf)])

    def order(self, trader: User, security: Security, wish: Intention, details: Details) -> None:
        self.send(security, self._request(trader, security, wish, details))

    def send(self, security: Security, request: Request) -> None:
        self._hosts[security.market].process([Envelope([request], reply_to="", expires=math.inf)])

    def book_of(self, security: Security) -> BookView:
        return self._hosts[security.market].engine.view(security.isin)

    def price_of(self, security: Security) -> Decimal:
        return from_units(self.book_of(security).reference_price)

    def show_book(self, security: Security) -> None:
        show_books(security.market, self._hosts[security.market].engine, [security.isin])

    def _request(self, trader: User, security: Security, wish: Intention, details: Details) -> Request:
        member = member_of(trader)
        assert member
        key, price = order_key(member.pk, f"past-{next(self._numbers)}"), to_units(wish.price)
        order = NewOrder(
            0, security.isin, key, str(member.pk), wish.side, wish.quantity, price, details=details
        )
        return Request(key, trader.pk, order)
