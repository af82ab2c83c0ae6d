"""One security: a plain list of its orders, its phase and its prices."""

import itertools

from tests.trading.model.reference.auction import on_any_tick, on_limit_prices
from tests.trading.model.reference.order import priority, stop_priority
from tests.trading.model.reference.rules import AWAKE


class Refused(Exception):
    """Its argument is the reason's code."""


def within(price, centre, basis_points):
    return abs(price - centre) * 10_000 <= centre * basis_points


class Book:
    def __init__(
        self, market, security, price, tick, lot, face_value, ticks=(), minimum_peak=0, minimum_iceberg=0
    ):
        self.market, self.rules, self.security = market, market.rules, security
        self.tick, self.lot, self.face_value = tick, lot, face_value
        self.ticks, self.minimum_peak, self.minimum_iceberg = ticks, minimum_peak, minimum_iceberg
        self.reference = self.static = self.base = self.next_base = price
        self.dynamic_corridor = self.rules.dynamic_corridor
        self.static_corridor = self.rules.static_corridor
        self.price_limit = self.rules.price_limit
        self.withdrawn = set()
        self.halts = set()
        self.lifted = {}  # by member: until when, the value and the quantity

        self.orders = []  # every open order, in sight or not
        self.triggered = []  # stops that wait for their turn to enter
        self.cancelling = []  # cancelled during a freeze
        self.owners = {}  # of every order that has been open today
        self.trades = []  # today's, as price and quantity
        self._stamps = itertools.count(1)

        self.phase = "closed"
        self.until = None
        self.auction = None  # the scheduled auction that the phase is part of
        self.auction_price = None
        self.intraday = []  # the start and end of each intraday auction to come
        self.resumed = None  # when its last halt was lifted
        self.frozen = False
        self.opened = False

    def report(self, event, *facts):
        self.market.report(event, self.security, *facts)

    def stamp(self, order):
        order.stamp = next(self._stamps)

    def tick_at(self, price):
        return [self.tick, *(tick for start, tick in self.ticks if start <= price)][-1]

    def in_book_order(self):
        return sorted(self.orders, key=priority)

    def active(self, side=None):
        return [
            order
            for order in self.in_book_order()
            if side in (None, order.side)
            and not (order.asleep or order.stop_price is not None or order in self.triggered)
        ]

    def wants_awake(self, order):
        outside = self.phase in ("closed", "pre-trading", "post-trading", "halted")
        return (self.auction or ("outside" if outside else "trading")) in AWAKE[order.phases]

    def remove(self, order):
        for orders in (self.orders, self.triggered, self.cancelling):
            if order in orders:
                orders.remove(order)

    def delete(self, order, reason):
        self.remove(order)
        self.report("Deleted", order.id, order.open, reason)

    def delete_where(self, condition, reason):
        for order in filter(condition, self.in_book_order()):
            self.delete(order, reason)

    def trade(self, one, other, price, quantity, auction=False):
        buy, sell = (one, other) if one.side == "buy" else (other, one)
        self.report("Traded", price, quantity, buy.id, sell.id, auction)
        self.trades.append((price, quantity))
        self.next_base = price
        for order in (buy, sell):
            order.open -= quantity
            if not order.open:
                self.remove(order)

    def trigger_stops(self, prices):
        """XT 9.1.1"""
        stops = [order for order in self.orders if order.stop_price is not None]
        for order in sorted(stops, key=stop_priority):
            if any(order.sign * price >= order.sign * order.stop_price for price in prices):
                self.report("Triggered", order.id)
                self.triggered.append(order)
                order.stop_price = None
                if order.type == "market":
                    order.execution = "ioc"
                if order.entered < self.market.day.date and self.breaks_price_limit(order):  # XT 11.4.2
                    self.delete(order, "price-limit-broken")

    def in_corridors(self, price):
        dynamic = within(price, self.reference, self.dynamic_corridor)
        return dynamic and within(price, self.static, self.static_corridor)

    def too_generous(self, order, centre, basis_points):
        """A buy above the range around the centre, or a sell below it."""
        if order.price is None or within(order.price, centre, basis_points):
            return False
        return order.sign * order.price > order.sign * centre

    def breaks_price_limit(self, order):
        return self.price_limit is not None and self.too_generous(order, self.base, self.price_limit)

    def indicative(self):
        if self.rules.bonds:
            return on_any_tick(self.active(), self.reference, self.tick)
        return on_limit_prices(self.active(), self.reference)

    def executable(self, side=None):
        """The orders that can still trade at the last auction's price, in their order of priority."""
        orders = [order for order in self.active(side) if order.allows(self.auction_price)]
        if self.phase == "trade-at-close":
            return sorted((order for order in orders if order.at_close), key=lambda order: order.stamp)
        return orders
