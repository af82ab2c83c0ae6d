import itertools

import pytest

from exchange.markets.market import Market
from tests.support.members import admitted
from tests.support.securities import listed
from trading.host import client
from trading.host.consumer import Consumer


class Floor:
    """The real queue, engine and journal. The engine's loop turns in the test's thread when waited for."""

    def __init__(self, cast, api, travel):
        self.cast, self.api, self.travel = cast, api, travel
        self.consumers = {market: Consumer(market) for market in Market}
        self._ids = itertools.count(1)

    def admit(self, trader, market):
        admitted(self.cast, trader.firm, market)

    def turn(self):
        for consumer in self.consumers.values():
            consumer.step(wait_ms=None)

    def order(self, trader, side, quantity, price, security="BOND", **more):
        order = {"security": security, "side": side, "quantity": quantity, "price": price}
        order["client_order_id"] = f"o{next(self._ids)}"
        return self.api(trader).post("/api/v1/orders/", order | more, format="json")

    def modify(self, trader, order, **changes):
        changes = {"request_id": f"m{next(self._ids)}"} | changes
        return self.api(trader).patch(f"/api/v1/orders/{order['id']}/", changes, format="json")

    def now(self, order, trader=None):
        """The order as its firm sees it now."""
        return self.api(trader or self.cast.trader).get(f"/api/v1/orders/{order['id']}/").json()

    def book(self, security):
        return self.api(self.cast.other_trader).get(f"/api/v1/books/{security.isin}/").json()

    def supervise(self, subject, action, by=None, **fields):
        """The subject is a market's name, or a security."""
        route = f"markets/{subject}" if isinstance(subject, str) else f"securities/{subject.isin}"
        fields = {"reason": "For the test."} | fields
        client = self.api(by or self.cast.supervisor)
        return client.post(f"/api/v1/supervision/{route}/{action}/", fields, format="json")

    def at(self, moment):
        """Moves the clock to a day and time of March 2026, and lets the engines catch up."""
        self.travel(f"2026-03-{moment}")
        self.turn()

    def trade(self, quantity, price, security="BOND"):
        assert self.order(self.cast.other_trader, "sell", quantity, price, security).status_code == 201
        assert self.order(self.cast.trader, "buy", quantity, price, security).status_code == 201


@pytest.fixture
def floor(cast, api, queue, travel, monkeypatch):
    """Both traders' firms are members of XBond and BÉTa, where BOND and SHARE are in continuous trading."""
    monkeypatch.setattr("trading.host.consumer.LEASE", 600)
    floor = Floor(cast, api, travel)
    floor.bond, floor.share = listed("BOND"), listed("SHARE", "beta")
    for trader, market in itertools.product([cast.trader, cast.other_trader], ["xbond", "beta"]):
        floor.admit(trader, market)

    def wait_for(envelope):
        floor.turn()
        return queue.lpop(envelope.reply_to)

    monkeypatch.setattr(client, "_wait_for", wait_for)
    floor.turn()
    return floor
