"""What must hold after every command, judged from the engine's events and views alone."""

from collections import Counter
from dataclasses import dataclass

from trading.engine import events
from trading.engine.terms import CALLS, Execution, Phase, Side, Terms


@dataclass
class Entry:
    side: Side
    open: int
    price: int | None
    execution: Execution
    terms: Terms
    waiting: bool  # a stop that has not entered the book


class Ledger:
    """One security's open orders and corridors. It also counts the rare paths that it sees taken."""

    def __init__(self, price, rules, reached):
        self.rules, self.reached = rules, reached
        self.orders = {}
        self.phase = Phase.CLOSED
        self.last = self.dynamic = self.static = price
        self.widths = {"dynamic_corridor": rules.dynamic_corridor, "static_corridor": rules.static_corridor}
        self.met = []  # the resting orders that the incoming one has traded with
        self.stop_entered = False

    def note(self, event):
        if not isinstance(event, events.Traded):
            self.dynamic, self.met = self.last, []  # the incoming order has finished
        match event:
            case events.Accepted():
                assert event.id not in self.orders
                self.enter(event, event.side)
            case events.Modified():
                self.enter(event, self.orders[event.id].side)
            case events.Traded():
                self.trade(event)
            case events.Deleted():
                assert self.orders.pop(event.id).open == event.quantity, "quantity is not conserved"
            case events.Triggered() if self.stop_entered:
                self.reached["stop cascade"] += 1
            case events.Woken():
                self.stop_entered, self.orders[event.id].waiting = self.orders[event.id].waiting, False
            case events.PhaseChanged():
                self.change_phase(event.phase)
            case events.PricesReset():
                self.reset(event)

    def enter(self, event, side):
        old = self.orders.get(event.id)
        waiting = old.waiting if old else event.terms.stop_price is not None
        self.orders[event.id] = Entry(
            side, event.quantity, event.price, event.execution, event.terms, waiting
        )
        self.stop_entered = False

    def change_phase(self, phase):
        if phase is Phase.VOLATILITY_CALL:
            self.reached["interruption" if self.phase is Phase.CONTINUOUS else "extended auction"] += 1
        if phase is Phase.CLOSED:
            self.static = self.last
        self.phase, self.stop_entered = phase, False

    def reset(self, event):
        if event.reference_price:
            self.last = self.dynamic = self.static = event.reference_price
        for name in self.widths:
            if getattr(event, name) is not None:
                self.widths[name] = getattr(event, name) or getattr(self.rules, name)

    def trade(self, trade):
        assert trade.quantity > 0
        assert trade.auction == (self.phase in CALLS)
        assert trade.auction or self.phase in (Phase.CONTINUOUS, Phase.BALANCING, Phase.TRADE_AT_CLOSE)
        self.fill(trade.buy, Side.BUY, trade)
        self.fill(trade.sell, Side.SELL, trade)
        if self.phase is Phase.CONTINUOUS:
            for centre, width in zip((self.dynamic, self.static), self.widths.values(), strict=True):
                assert abs(trade.price - centre) * 10_000 <= centre * width, "a trade is outside a corridor"
            if (trade.buy, trade.sell) in self.met:
                self.reached["iceberg refill"] += 1
        elif trade.auction:
            self.static = trade.price
        else:
            assert trade.price == self.static, "a trade after an auction is not at its price"
        self.last = trade.price
        self.met.append((trade.buy, trade.sell))
        self.reached[f"trade in {self.phase}"] += 1

    def fill(self, name, side, trade):
        order = self.orders[name]
        assert order.side is side
        assert not order.waiting, "a stop traded before it entered the book"
        low, high = (order.terms.bound, order.price) if side is Side.BUY else (order.price, order.terms.bound)
        assert (low or trade.price) <= trade.price <= (high or trade.price), "a limit is violated"
        order.open -= trade.quantity
        assert order.open >= 0, "quantity is not conserved"
        if not order.open:
            del self.orders[name]
        self.reached[f"{order.terms.type} traded"] += 1
        if order.terms.bound:
            self.reached["strike-match traded"] += 1

    def check(self, view):
        assert view["phase"] == self.phase
        entered = [order for order in self.orders.values() if not order.waiting]
        assert not any(order.execution in ("ioc", "fok") for order in entered), "an IOC rests"
        if self.phase is Phase.CONTINUOUS:
            self.check_uncrossed(view)
        if self.phase is not Phase.TRADE_AT_CLOSE:
            self.check_shown(Side.BUY, view["bids"], view["market"][0])
            self.check_shown(Side.SELL, view["asks"], view["market"][1])

    def check_uncrossed(self, view):
        bids, asks, (market_bids, market_asks) = view["bids"], view["asks"], view["market"]
        assert not (bids and asks and bids[0][0] >= asks[0][0]), "the book is crossed"
        assert not (market_bids and (asks or market_asks)), "a market buy faces a seller"
        assert not (market_asks and bids), "a market sell faces a buyer"

    def check_shown(self, side, levels, unpriced):
        """No waiting stop shows, an iceberg only by its peak outside calls, and no plain order is lost."""
        least, most = Counter(), Counter()
        for order in self.orders.values():
            if order.side is side and not order.waiting:
                peak = None if self.phase in CALLS else order.terms.peak
                most[order.price] += min(order.open, peak or order.open)
                if not (peak or order.terms.restriction or order.terms.bound):
                    least[order.price] += order.open
        shown = Counter({price: quantity for price, quantity, _ in levels} | {None: unpriced})
        assert shown <= most, "hidden quantity shows"
        if self.phase in CALLS or self.phase is Phase.CONTINUOUS:
            assert least <= shown, "quantity is not conserved"
