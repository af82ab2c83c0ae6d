import random
from dataclasses import astuple

import pytest

from surveillance.flow.walk import Walk
from surveillance.ratios.counting import Counter, Tally
from tests.trading.engine.floor import ABC, Floor
from trading.engine import Execution, Halt, OrderType, Rejected, Traded


class Counted(Floor):
    """Everything that the engine does also goes through the walk."""

    def __init__(self, market="xtend"):
        self.walk = Walk()
        super().__init__(market)
        self.counter = Counter(self.walk, self.rules)

    def handle(self, command):
        events = super().handle(command)
        self.walk.run([(self.walk.sequence + 1, events)])
        return events

    def added(self, member="M1"):
        """Weighted messages, weighted pieces, fills and filled pieces since the last look."""
        return astuple(self.counter.tallies.pop((member, ABC), Tally()))


@pytest.mark.clause("XT par. 9 weights")
def test_each_message_weighs_what_the_table_says():
    floor = Counted()
    floor.buy("b", 10, "99")
    assert floor.added() == (1, 10, 0, 0)
    floor.modify("b", quantity=20)
    assert floor.added() == (2, 40, 0, 0)
    floor.cancel("b")
    assert floor.added() == (1, 20, 0, 0)

    floor.quote("q1", "99", "101")
    assert floor.added() == (2, 10, 0, 0)
    floor.quote("q2", "98", "102")
    assert floor.added() == (4, 20, 0, 0)
    floor.cancel("q2")
    assert floor.added() == (2, 10, 0, 0)
    floor.quote("q3", "99", "101")
    floor.buy("lifts", 5, "101", member="M2")
    floor.cancel("q3")
    assert floor.added() == (2 + 2, 10 + 5, 1, 5)

    floor.sell("s", 4, "100", member="M2")
    floor.buy("ioc", 10, "100", Execution.IOC)
    assert floor.added() == (2, 10 + 6, 1, 4)
    floor.buy("fok", 10, "100", Execution.FOK)
    assert floor.added() == (1, 10, 0, 0)
    for key in "xy":
        floor.sell(key, 2, "100", member="M2")
    floor.buy("mtl", 4, None, Execution.FOK, type=OrderType.MARKET_TO_LIMIT)
    assert floor.added() == (2, 8, 2, 4)

    floor.buy("stop", 7, "101", stop_price="100.5")
    floor.sell("s2", 1, "100.5", member="M2")
    floor.buy("b2", 1, "100.5", member="M2")
    assert floor.added() == (2, 14, 0, 0)


@pytest.mark.clause("XB III par. 7")
def test_unintended_deletions_and_rejected_orders_do_not_count():
    floor = Counted("xbond")
    floor.buy("halted", 10, "99")
    floor.buy("off-tick", 10, "99.001")
    floor.do(Halt)
    assert (floor.depth(), floor.added()) == (([], []), (1, 10, 0, 0))


def test_totals_match_what_was_sent_and_traded():
    floor, dice, sent, trades = Counted(), random.Random(7), 0, []
    for number in range(400):
        side, key = dice.choice([floor.buy, floor.sell]), f"o{dice.randrange(number + 1)}"
        weight, events = dice.choice(
            [
                lambda: (1, side(f"o{number}", dice.randint(1, 9), str(dice.randint(99, 101)))),  # noqa: B023
                lambda: (2, floor.modify(key, quantity=dice.randint(1, 9))),  # noqa: B023
                lambda: (1, floor.cancel(key)),  # noqa: B023
            ]
        )()
        sent += 0 if isinstance(events[0], Rejected) else weight
        trades += [event.quantity for event in events if isinstance(event, Traded)]
    messages, _, fills, filled = floor.added()
    assert len(trades) > 30
    assert (messages, fills, filled) == (sent, 2 * len(trades), 2 * sum(trades))
