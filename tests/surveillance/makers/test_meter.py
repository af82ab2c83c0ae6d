import random
from collections import Counter
from fractions import Fraction
from itertools import product

import pytest

from exchange.markets.making_rules import MakingRules
from surveillance.flow.walk import Walk
from surveillance.makers.meter import Meter
from surveillance.makers.pairs import BestBySize, Quotes, Status
from surveillance.makers.spans import intervals, spans_of, totals
from tests.trading.engine.floor import ABC, Floor, at, units
from trading.engine import Amend, Capacity, Clock, Delist, Details, Phase, PhaseChanged, Side

CLIENT = Details(Capacity.AGENT, client="7")


class Metered(Floor):
    def __init__(self, market="xbond", **rules):
        self.walk = Walk()
        self.meter = Meter(self.walk, MakingRules())
        super().__init__(market, **rules)

    def handle(self, command):
        events = super().handle(command)
        self.walk.run([(self.walk.sequence + 1, events)])
        return events

    def spans(self, member="M1", excused=()):
        return spans_of(self.meter.statuses[member, ABC], self.meter.continuous[ABC], excused, self.now)

    @property
    def status(self):
        return self.meter.statuses["M1", ABC][-1][1]


@pytest.mark.clause("MM 2.1.2")
@pytest.mark.clause("MM 2.1.5")
@pytest.mark.parametrize(
    ("bid", "ask", "status"),
    [
        ((500, "97.5"), (500, "102.5"), Status.COUNTED),
        ((500, "97.5"), (500, "102.51"), Status.TOO_WIDE),
        ((499, "99"), (500, "101"), Status.TOO_SMALL),
        ((500, "99"), (1000, "101"), Status.COUNTED),
        ((500, "99"), (1001, "101"), Status.UNEVEN),
        ((1001, "99"), (500, "101"), Status.UNEVEN),
    ],
)
def test_pair_counts_up_to_each_limit_and_no_further(bid, ask, status):
    floor = Metered()
    floor.buy("b", *bid)
    floor.sell("s", *ask)
    assert floor.status == status


@pytest.mark.clause("MM 2.1.2")
def test_least_size_follows_the_currency_and_face_value():
    floor = Metered()
    floor.quote("q", "99", "101", 500)
    for face_value, status in [("19999", Status.TOO_SMALL), ("20000", Status.COUNTED)]:
        floor.do(Amend, units("0.01"), 1, units(face_value), "HUF", keep_orders=True)
        assert floor.status == status
    floor.advance("11:00")
    floor.do(Delist)
    floor.advance("12:00")
    assert floor.spans()[-1] == (at("10:00"), at("11:00"), Status.COUNTED)


def naive(state, member):
    """Straight from MM 2.1, over every pair of the book's orders."""
    orders = [
        order
        for order in state.securities[ABC].book.orders.values()
        if order.member == member and order.level and order.price
        if order.details.capacity != "agent" and not order.terms.peak and order.quantity * 100 >= 50_000
    ]
    return any(
        (bid.side, ask.side) == ("buy", "sell")
        and (ask.price - bid.price) / Fraction(ask.price + bid.price, 2) <= Fraction(5, 100)
        and 2 * min(bid.quantity, ask.quantity) >= max(bid.quantity, ask.quantity)
        for bid, ask in product(orders, orders)
    )


@pytest.mark.clause("MM 2.1.1")
@pytest.mark.parametrize(("seed", "market"), list(product(range(4), ["xbond", "xtend"])))
def test_presence_agrees_with_a_naive_model_to_the_microsecond(seed, market):
    """Xtend's engine adds icebergs and stops. The model stops at each timer, but the meter must notice."""
    dice, floor, twin = random.Random(seed), Metered(market, clock="08:20"), Metered(market, clock="08:20")
    expected, owners, seen = Counter(), {}, set()
    excused = [(at("11:00"), at("12:00")), (at("11:30"), at("12:30"))]
    for step in range(300):
        target = floor.now + dice.choice([0, 1, dice.randrange(500_000_000)])
        while twin.now < target:
            state = twin.walk.state
            stops = [target, state.next_due or target, at("11:00"), at("12:30")]
            stop = min(each for each in stops if each > twin.now)
            if state.securities[ABC].continuous and not at("11:00") <= twin.now < at("12:30"):
                expected.update({each: (stop - twin.now) * naive(state, each) for each in ("M1", "M2")})
            twin.now = stop
            twin.handle(Clock(stop))
        floor.now, member, side = target, dice.choice(["M1", "M2"]), dice.choice(list(Side))
        price = str(100 + dice.choice([-1, 1, 1, 2, 2, 3, 4]) * (1 if side is Side.SELL else -1))
        size, roll = dice.choice([200, 499, 500, 700, 1000, 1001, 2500]), dice.random()
        more = dice.choice([{}, {}, {}, {"details": CLIENT}, {"peak": 600}, {"stop_price": price}])
        live = sorted(floor.walk.state.securities[ABC].book.orders)
        old = dice.choice(live) if live else None
        for each in (floor, twin):
            if old and roll < 0.05 * len(live):
                each.cancel(old, owners.get(old, "M1"))
            elif old and roll > 0.9:
                each.modify(old, quantity=size)
            elif roll > 0.85:
                each.quote(f"q{step}", "98", "102", size)
            else:
                owners[f"o{step}"] = member
                each.order(side, f"o{step}", size, price, member=member, **more)
    floor.handle(Clock(floor.now))
    for member in ("M1", "M2"):
        spans = floor.spans(member, excused)
        assert totals(spans)[Status.COUNTED] == expected[member]
        seen |= {span.status for span in spans}
    assert {Status.COUNTED, Status.EXCUSED, Status.ONE_SIDED} <= seen


def test_any_pair_is_found_among_many_orders():
    dice, quotes, orders = random.Random(1), Quotes(spread=500, balance=9000, least=1), {}
    answers = Counter()
    for key in map(str, range(3000)):
        if len(orders) > dice.randrange(8, 30):
            quotes.remove(gone := dice.choice(list(orders)))
            del orders[gone]
        else:
            orders[key] = dice.choice([-dice.randint(94, 99), dice.randint(101, 106)]), dice.randint(1, 70)
            quotes.add(key, *orders[key], is_firm=True)
        found = any(
            bid < 0 < ask and 40 * (ask + bid) <= ask - bid and 10 * min(one, other) >= 9 * max(one, other)
            for (bid, one), (ask, other) in product(orders.values(), repeat=2)
        )
        assert (quotes.status() is Status.COUNTED) == found
        answers[found] += 1
    assert min(answers[True], answers[False]) > 300


def test_thousands_of_resting_orders_are_not_searched_again(monkeypatch):
    searches, best = [], BestBySize.best
    monkeypatch.setattr(BestBySize, "best", lambda *args: searches.append(args) or best(*args))
    quotes = Quotes(spread=500, balance=5000, least=1)
    for number in range(2000):
        quotes.add(f"b{number}", -99, 1000 + number, is_firm=True)
        quotes.add(f"s{number}", 101, 9000 + number, is_firm=True)
    for _ in range(1000):
        assert quotes.status() is Status.UNEVEN
        quotes.add("quote", 101, 1000, is_firm=True)
        assert quotes.status() is Status.COUNTED
        quotes.remove("quote")
    assert len(searches) <= 4000 + 1000


@pytest.mark.clause("MM 2.4.1")
def test_turmoil_lasts_while_four_of_five_securities_are_in_extended_interruption():
    floor = Metered()
    for name in "BCDE":
        floor.list(name)
    turns = [*((name, Phase.EXTENDED_VOLATILITY) for name in "BCDE"), ("B", Phase.CONTINUOUS)]
    floor.walk.run([(99, [PhaseChanged(at(f"11:0{minute}"), *turn) for minute, turn in enumerate(turns)])])
    assert list(intervals(floor.meter.turmoil)) == [(at("11:03"), at("11:04"))]
