"""The short cuts that only large books take, against the long way round."""

import json
from datetime import date
from random import Random

import pytest

from exchange.markets.market import Market
from exchange.markets.rules import DEFAULT_RULES
from trading.days import start_day
from trading.engine import Accepted, AuctionTable, CancelOrder, Engine, ListSecurity, NewOrder, Side
from trading.engine.codec import from_fields, to_fields
from trading.engine.ranks import Ranks


def test_ranks_stay_sorted_as_blocks_split_and_empty():
    random, ranks, held = Random(1), Ranks(), set()
    for wanted in (3000, 40, 1500, 0):
        while len(held) < wanted:
            if (rank := random.randrange(-5000, 5000)) not in held:
                ranks.add(rank)
                held.add(rank)
        for rank in sorted(held, key=lambda rank: (abs(rank) // 2000, random.random()))[wanted:]:
            ranks.remove(rank)
            held.remove(rank)
        model = sorted(held)
        assert not model or ranks.lowest() == model[0]
        for _ in range(30):
            low, high, count = (
                random.randrange(-6000, 6000),
                random.randrange(-6000, 6000),
                random.randrange(1, 900),
            )
            assert list(ranks.between(low, high)) == [rank for rank in model if low <= rank <= high]
            below, above = [rank for rank in model if rank < low], [rank for rank in model if rank >= low]
            assert ranks.near(low, count) == below[-count:] + above[:count]


@pytest.mark.parametrize("market", [Market.XBOND, Market.BETA])
@pytest.mark.parametrize("seed", range(2))
def test_the_indicative_price_follows_every_order_however_far_it_jumps(market, seed):
    random, engine, orders = Random(seed), Engine(), {}
    start = start_day(market, date(2026, 12, 14), DEFAULT_RULES[market], seed=0)
    time = start.day.schedule.opening_call
    engine.handle(start)
    engine.handle(ListSecurity(time, "A", 1_000_000, 100, 1, 10_000, "EUR"))
    prices = range(990_000, 1_010_000, 100)
    for number in range(200):
        if orders and random.random() < 0.25:
            order = orders.pop(random.choice(list(orders)))
            engine.handle(CancelOrder(time, "A", order.id, "M"))
        else:
            side, quantity = random.choice(list(Side)), random.choice([1] * 12 + [2, 60])
            order = orders[number] = NewOrder(
                time, "A", str(number), "M", side, quantity, random.choice(prices)
            )
            assert isinstance(engine.handle(order)[0], Accepted)
        candidates = prices if market is Market.XBOND else {order.price for order in orders.values()}
        merits = {price: merit(orders.values(), price) for price in candidates}
        view, best = engine.view("A"), max(merits.values(), default=(0, 0))
        assert view.indicative_quantity == (best[0] or None)
        assert not best[0] or merits[view.indicative_price] == best
    engine.check()
    table = engine.auction_table("A")
    assert table.price == view.indicative_price
    assert from_fields(AuctionTable, json.loads(json.dumps(to_fields(table)))) == table


def merit(orders, price):
    """The most quantity wins, and then the least surplus."""
    demand = sum(order.quantity for order in orders if order.side is Side.BUY and order.price >= price)
    supply = sum(order.quantity for order in orders if order.side is Side.SELL and order.price <= price)
    return min(demand, supply), -abs(demand - supply)
