"""A market with one security, driven in the rulebook's terms: clock times and decimal prices."""

from dataclasses import replace
from datetime import date, datetime, time
from decimal import Decimal

from exchange.calendar.periods import BUDAPEST
from exchange.markets.market import Market
from exchange.markets.rules import DEFAULT_RULES
from trading.days import from_micros, start_day, to_micros
from trading.engine import (
    NO_DETAILS,
    PLAIN,
    AuctionHeld,
    CancelOrder,
    Clock,
    Deleted,
    Engine,
    Execution,
    ListSecurity,
    Modified,
    ModifyOrder,
    NewOrder,
    OrderType,
    PhaseChanged,
    Quote,
    Rejected,
    Side,
    Terms,
    Traded,
    price_text,
)
from trading.prices import to_units

MONDAY = date(2026, 12, 14)
TUESDAY = date(2026, 12, 15)
ABC = "ABC"


def at(clock, day=MONDAY):
    return to_micros(datetime.combine(day, time.fromisoformat(clock), BUDAPEST))


def units(price):
    return to_units(Decimal(price))


def brief(event):
    """An event in a few words, so that a test can spell out a whole list of them."""
    match event:
        case Traded():
            return f"trade {event.quantity}@{price_text(event.price)} {event.buy}/{event.sell}"
        case AuctionHeld():
            return f"auction {event.quantity}@{price_text(event.price)} {event.clause}"
        case Deleted():
            return f"deleted {event.id} {event.quantity} {event.reason}"
        case Rejected():
            return f"rejected {event.reason} {event.clause}".strip()
        case Modified():
            return f"modified {event.id} {'in place' if event.keeps_priority else 'to the back'}"
        case PhaseChanged():
            return f"{from_micros(event.time):%H:%M} {event.phase}"
    return f"{type(event).__name__.lower()} {getattr(event, 'id', '')}".strip()


def told(events):
    return [brief(event) for event in events]


def in_units(values):
    prices = ("price", "stop_price", "bound")
    return {name: units(value) if name in prices else value for name, value in values.items()}


class Floor:
    """After every command it checks the invariants."""

    def __init__(
        self, market, clock="10:00", *, reference="100", tick="0.01", lot=1, random_end=0, seed=0, **rules
    ):
        self.market = Market(market)
        self.rules = replace(DEFAULT_RULES[self.market], random_end=random_end, **rules)
        self.engine = Engine()
        self.now = at("00:00")
        self.start(MONDAY, seed)
        self.list(ABC, reference=reference, tick=tick, lot=lot)
        self.advance(clock)

    def handle(self, command):
        events = self.engine.handle(command)
        self.engine.check()
        return events

    def do(self, command, *args, **kwargs):
        """For the rarer commands, which must also be recoverable from their events alone."""
        before = self.engine.snapshot()
        events = self.handle(command(self.now, ABC, *args, **kwargs))
        assert Engine.restore(before, events).snapshot() == self.engine.snapshot()
        return events

    def start(self, day, seed=0):
        return self.handle(start_day(self.market, day, self.rules, seed))

    def advance(self, clock, day=MONDAY):
        self.now = at(clock, day)
        return self.handle(Clock(self.now))

    def next_day(self, clock, day=TUESDAY):
        self.start(day)
        return self.advance(clock, day)

    def list(self, security, *, reference="100", tick="0.01", lot=1):
        return self.handle(
            ListSecurity(self.now, security, units(reference), units(tick), lot, units(100), "EUR")
        )

    def order(
        self,
        side,
        order_id,
        quantity,
        price=None,
        execution=Execution.NONE,
        security=ABC,
        *,
        member="M1",
        details=NO_DETAILS,
        confirmed=True,
        **terms,
    ):
        if price is None:
            terms.setdefault("type", OrderType.MARKET)
        limit, terms = None if price is None else units(price), Terms(**in_units(terms)) if terms else PLAIN
        return self.handle(
            NewOrder(
                self.now,
                security,
                order_id,
                member,
                side,
                quantity,
                limit,
                execution,
                terms,
                details,
                confirmed,
            )
        )

    def buy(self, *args, **kwargs):
        return self.order(Side.BUY, *args, **kwargs)

    def sell(self, *args, **kwargs):
        return self.order(Side.SELL, *args, **kwargs)

    def trade(self, price, quantity=1):
        """Crosses two orders, named after the price."""
        return self.sell(f"s{price}", quantity, price) + self.buy(f"b{price}", quantity, price)

    def quote(self, quote_id, bid, ask, quantity=5, **kwargs):
        return self.do(Quote, quote_id, "M1", units(bid), quantity, units(ask), quantity, **kwargs)

    def modify(self, order_id, **changes):
        return self.do(ModifyOrder, order_id, "M1", **in_units(changes))

    def cancel(self, order_id, member="M1", security=ABC):
        return self.handle(CancelOrder(self.now, security, order_id, member))

    def view(self, **kwargs):
        return self.engine.view(ABC, **kwargs)

    def depth(self):
        view = self.view()
        return tuple(
            [f"{level.quantity}@{price_text(level.price)}" for level in side]
            for side in (view.bids, view.asks)
        )
