"""Whole days of a market, as a state machine. Each rule is a burst of commands made from one drawn seed."""

import itertools
from datetime import date, timedelta
from random import Random

from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule

from tests.trading.model.flow import Flow
from tests.trading.model.pair import Pair
from tests.trading.model.reference.rules import MINUTE, SECOND
from tests.trading.model.supervisor import ON_SHARES, SECURITIES, Supervisor


class Days(RuleBasedStateMachine):
    def __init__(self, market, reached):
        super().__init__()
        self.pair = Pair(market, reached)
        self.model = self.pair.model
        self.names = itertools.count(1)

    @initialize(seed=st.integers())
    def list_securities(self, seed):
        self.pair.start_day(date(2026, 3, 26), seed)
        for security, terms in SECURITIES.items():
            more = {} if self.model.rules.bonds else ON_SHARES[security]
            self.do("ListSecurity", security=security, **terms, **more)
        self.wait_until(self.model.day.pre_trading)

    @rule(seed=st.integers(min_value=0))
    def carry_on(self, seed):
        random = Random(f"{seed}/{len(self.pair.log)}")
        book = self.model.books[random.choices(list(SECURITIES), (3, 1))[0]]
        self.trade(random, book)
        Supervisor(random, book, self.do).act()
        self.maybe_restart(random)
        self.let_time_pass(random, book)

    def do(self, action, **facts):
        self.pair.do(action, self.model.now, **facts)

    def wait_until(self, time):
        self.pair.do("Clock", max(time, self.model.now))

    def trade(self, random, book):
        flow = Flow(random, book, self.names, spread=random.choice((1, 2, 2, 3, 4, 7, 14, 30)))
        shut = book.phase in ("closed", "halted")
        for _ in range(random.randint(0, 2 if shut else 24)):
            action, facts = flow.request()
            pause = random.choice((0, 1, SECOND))
            self.pair.do(action, self.model.now + pause, security=book.security, **facts)
            self.maybe_restart(random)

    def maybe_restart(self, random):
        luck = random.random()
        if luck < 0.04:
            self.pair.take_snapshot()
        if luck < 0.02 or luck > 0.97:
            self.pair.restart()

    def let_time_pass(self, random, book):
        day, now = self.model.day, self.model.now
        due = [time for time, security in self.model.timers() if security == book.security]
        if not due:
            self.wait_until(day.close)
            self.next_day(random, book)
        elif random.random() < 0.03:
            self.wait_until(now + random.randint(1, 40) * MINUTE)
        elif due[0] - now > 40 * MINUTE and random.random() < 0.85:
            nearly_closing = day.closing_call - random.randint(0, 360) * SECOND
            self.wait_until(min(due[0], nearly_closing if random.random() < 0.15 else now + 5 * MINUTE))
        elif book.phase in ("halted", "extended-volatility") and random.random() < 0.9:
            self.wait_until(now + random.randint(0, 4) * MINUTE)
        elif random.random() < 0.8:
            self.wait_until(due[0] - random.choice((0, 0, 0, 1)))
        self.maybe_restart(random)

    def next_day(self, random, book):
        days_off = random.choice((0, 0, 0, 1, 2, 3, 358, 359))
        self.pair.start_day(self.model.day.date + timedelta(days=1 + days_off), random.getrandbits(32))
        if random.random() < 0.15:
            Supervisor(random, book, self.do).change_hours()
        if random.random() < 0.7:
            self.wait_until(self.model.day.pre_trading)
