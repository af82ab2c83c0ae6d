import itertools

import pytest

from exchange.markets.market import Market
from tests.support.securities import listed
from trading.host import client
from trading.host.consumer import Consumer
from trading.members.admission import admit, propose_admission


class Floor:
    """The real queue, engine and journal. The engine's loop turns in the test's thread when waited for."""

    def __init__(self, cast, api):
        self.cast, self.api = cast, api
        self.consumers = {market: Consumer(market) for market in Market}
        self._ids = itertools.count(1)

    def admit(self, trader, market):
        admission = propose_admission(by=self.cast.supervisor, firm=trader.firm, market=market, contract="1")
        admit(admission, by=self.cast.signatory)

    def turn(self):
        for consumer in self.consumers.values():
            consumer.step(wait_ms=None)

    def order(self, trader, side, quantity, price, security="BOND", **more):
        order = {"security": security, "side": side, "quantity": quantity, "price": price}
        order["client_order_id"] = f"o{next(self._ids)}"
        return self.api(trader).post("/api/v1/orders/", order | more, format="json")

    def trade(self, quantity, price, security="BOND"):
        assert self.order(self.cast.other_trader, "sell", quantity, price, security).status_code == 201
        assert self.order(self.cast.trader, "buy", quantity, price, security).status_code == 201


@pytest.fixture
def floor(cast, api, queue, monkeypatch):
    """Both traders' firms are members of XBond and BÉTa, where BOND and SHARE are in continuous trading."""
    monkeypatch.setattr("trading.host.consumer.LEASE", 600)
    floor = Floor(cast, api)
    floor.bond, floor.share = listed("BOND"), listed("SHARE", "beta")
    for trader, market in itertools.product([cast.trader, cast.other_trader], ["xbond", "beta"]):
        floor.admit(trader, market)

    def wait_for(envelope):
        floor.turn()
        return queue.lpop(envelope.reply_to)

    monkeypatch.setattr(client, "_wait_for", wait_for)
    floor.turn()
    return floor
