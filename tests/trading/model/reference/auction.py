"""The auction price, found by trying every candidate against every order."""

from typing import NamedTuple


class Row(NamedTuple):
    price: int
    demand: int
    supply: int

    @property
    def quantity(self):
        return min(self.demand, self.supply)

    @property
    def surplus(self):
        """Positive for buys, negative for sells."""
        return self.demand - self.supply


def row_at(price, orders):
    willing = [order for order in orders if order.allows(price)]
    return Row(price, total(willing, "buy"), total(willing, "sell"))


def total(orders, side):
    return sum(order.open for order in orders if order.side == side)


def best_rows(prices, orders):
    """The largest executable quantity, then the smallest surplus."""
    rows = [row for price in sorted(prices) if (row := row_at(price, orders)).quantity]
    best = max(((row.quantity, -abs(row.surplus)) for row in rows), default=None)
    return [row for row in rows if (row.quantity, -abs(row.surplus)) == best]


def nearest(rows, reference):
    return min(rows, key=lambda row: (abs(row.price - reference), -row.price))


def on_any_tick(orders, reference, tick):
    """XB III 13.5"""
    limits = [order.price for order in orders if order.price is not None]
    if not limits:  # 13.5.5
        row = row_at(reference, orders)
        return row if row.quantity else None
    # Further out nothing changes but the distance from the reference price.
    lowest, highest = min(*limits, reference) // tick - 1, max(*limits, reference) // tick + 1
    tied = best_rows([step * tick for step in range(max(lowest, 1), highest + 1)], orders)
    if not tied:
        return None
    unpriced = [order for order in orders if order.price is None]
    if total(unpriced, "buy") > total(orders, "sell") or total(unpriced, "sell") > total(orders, "buy"):
        return nearest(tied, reference)  # 13.5.2.1
    buy_surplus = [row for row in tied if row.surplus > 0]
    sell_surplus = [row for row in tied if row.surplus < 0]
    if buy_surplus and sell_surplus:  # 13.5.3
        return sell_surplus[0] if reference >= sell_surplus[0].price else buy_surplus[-1]
    if buy_surplus or sell_surplus:  # 13.5.2
        return tied[-1] if buy_surplus else tied[0]
    return nearest(tied, reference)  # 13.5.4


def on_limit_prices(orders, reference):
    """XT 13.8"""
    tied = best_rows({order.price for order in orders}, orders)
    if not tied:
        return None
    if all(row.surplus > 0 for row in tied):  # 13.8.4
        return tied[-1]
    if all(row.surplus < 0 for row in tied):  # 13.8.5
        return tied[0]
    midway = 2 * reference == tied[0].price + tied[-1].price
    if midway and all(row.price != reference for row in tied):  # 13.8.11
        return tied[-1]
    return nearest(tied, reference)
