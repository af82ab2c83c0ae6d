"""A market with one security, driven in the rulebook's terms: clock times and decimal prices."""

from dataclasses import replace
from datetime import date, datetime, time
from decimal import Decimal

from exchange.calendar.periods import BUDAPEST
from exchange.markets.rules import DEFAULT_RULES
from trading.days import start_day, to_micros
from trading.engine import CancelOrder, Clock, Engine, Execution, ListSecurity, NewOrder, Side
from trading.prices import to_units

MONDAY = date(2026, 12, 14)
TUESDAY = date(2026, 12, 15)
ABC = "ABC"


def at(clock, day=MONDAY):
    return to_micros(datetime.combine(day, time.fromisoformat(clock), BUDAPEST))


def units(price):
    return to_units(Decimal(price))


class Floor:
    def __init__(self, market, clock="10:00", *, reference="100", tick="0.01", lot=1, random_end=0, seed=0):
        self.market = market
        self.rules = replace(DEFAULT_RULES[market], random_end=random_end)
        self.engine = Engine()
        self.now = at("00:00")
        self.start(MONDAY, seed)
        self.list(ABC, reference=reference, tick=tick, lot=lot)
        self.advance(clock)

    def handle(self, command):
        events = self.engine.handle(command)
        self.engine.check()
        return events

    def start(self, day, seed=0):
        return self.handle(start_day(self.market, day, self.rules, seed))

    def advance(self, clock, day=MONDAY):
        self.now = at(clock, day)
        return self.handle(Clock(self.now))

    def list(self, security, *, reference="100", tick="0.01", lot=1):
        return self.handle(
            ListSecurity(self.now, security, units(reference), units(tick), lot, units(100), "EUR")
        )

    def order(self, side, order_id, quantity, price, execution=Execution.NONE, security=ABC):
        return self.handle(
            NewOrder(self.now, security, order_id, "M1", side, quantity, units(price), execution)
        )

    def buy(self, *args, **kwargs):
        return self.order(Side.BUY, *args, **kwargs)

    def sell(self, *args, **kwargs):
        return self.order(Side.SELL, *args, **kwargs)

    def cancel(self, order_id, member="M1", security=ABC):
        return self.handle(CancelOrder(self.now, security, order_id, member))

    def view(self, **kwargs):
        return self.engine.view(ABC, **kwargs)
