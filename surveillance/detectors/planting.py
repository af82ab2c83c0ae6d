"""Made-up abuse, and innocent trading that looks like it, as plain order commands in time order.

Each brings its own counterparty, so it works in any book that is in continuous trading.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count

from surveillance.detectors.threshold import SECOND
from trading.engine import (
    NO_DETAILS,
    PLAIN,
    CancelOrder,
    Capacity,
    Details,
    Execution,
    NewOrder,
    Quote,
    Side,
    Terms,
)
from trading.engine.terms import WHOLE

Orders = list[NewOrder | CancelOrder | Quote]
SWEEP = 200  # lots: enough to take whatever stands in the way


@dataclass
class Scene:
    """Where a pattern is played. Its time moves on with each command."""

    time: int
    security: str
    bid: int  # the best prices as it begins, at least two ticks apart
    ask: int
    tick: int
    lot: int  # an ordinary order's quantity
    member: str
    other: str  # the member that plays the rest of the market
    pace: int = 2 * SECOND  # between one move and the next
    name: str = "planted"  # the order ids start with it
    _numbers: Iterator[int] = field(default_factory=lambda: count(1))

    @property
    def middle(self) -> int:
        return (self.bid + self.ask) // (2 * self.tick) * self.tick

    def above_ask(self, basis_points: int) -> int:
        return self.ask + self.ask * basis_points // (WHOLE * self.tick) * self.tick

    def next_id(self) -> str:
        return f"{self.name}-{next(self._numbers)}"

    def after(self, wait: int | None) -> int:
        self.time += self.pace if wait is None else wait
        return self.time

    def order(
        self,
        side: Side,
        quantity: int,
        price: int,
        execution: Execution = Execution.NONE,
        *,
        by: str = "",
        client: str = "",
        terms: Terms = PLAIN,
        wait: int | None = None,
    ) -> NewOrder:
        details = Details(Capacity.AGENT, client=client) if client else NO_DETAILS
        head = self.after(wait), self.security, self.next_id(), by or self.member
        return NewOrder(*head, side, quantity, price, execution, terms, details)

    def cancel(self, order: NewOrder, *, wait: int | None = None) -> CancelOrder:
        return CancelOrder(self.after(wait), self.security, order.id, order.member)

    def purchase(self, quantity: int, price: int, *, wanted: int = 0, wait: int | None = None) -> Orders:
        """The other member offers, and this one takes."""
        offer = self.order(Side.SELL, quantity, price, by=self.other, wait=wait)
        return [offer, self.order(Side.BUY, wanted or quantity, price, Execution.IOC)]


def wash_trade(scene: Scene, quantity: int, *, seller: str = "", buyer: str = "") -> Orders:
    """For the member's own account, unless clients are named."""
    return [
        scene.order(Side.SELL, quantity, scene.middle, client=seller),
        scene.order(Side.BUY, quantity, scene.middle, Execution.IOC, client=buyer),
    ]


def spoofing(scene: Scene, lots: int, *, layers: int = 1) -> Orders:
    """Shows so many lots to buy, sells one, and takes the bids away."""
    prices = [scene.bid - layer * scene.tick for layer in range(layers)]
    bait = [scene.order(Side.BUY, lots * scene.lot // layers, price) for price in prices]
    sale = scene.order(Side.SELL, scene.lot, scene.middle)
    lured = scene.order(Side.BUY, scene.lot, scene.middle, Execution.IOC, by=scene.other)
    return [*bait, sale, lured, *(scene.cancel(order) for order in bait)]


def layering(scene: Scene, lots: int) -> Orders:
    return spoofing(scene, lots, layers=4)


def sweep(scene: Scene, basis_points: int) -> Orders:
    """One order lifts the price. In the day's last minutes, that marks the close."""
    return scene.purchase(scene.lot, scene.above_ask(basis_points), wanted=SWEEP * scene.lot)


def ramping(scene: Scene, basis_points: int, *, steps: int = 6) -> Orders:
    prices = [scene.above_ask(basis_points * step // (steps - 1)) for step in range(steps)]
    wanted, wait = SWEEP * scene.lot, 10 * scene.pace
    return [order for price in prices for order in scene.purchase(scene.lot, price, wanted=wanted, wait=wait)]


def burst(scene: Scene, messages: int) -> Orders:
    """Within three paces."""
    wait, orders = 3 * scene.pace // messages, Orders()
    for _ in range(messages // 2):
        order = scene.order(Side.BUY, scene.lot, scene.bid - 5 * scene.tick, wait=wait)
        orders += [order, scene.cancel(order, wait=wait)]
    return orders


def accumulation(scene: Scene, quantity: int, *, slices: int = 8) -> Orders:
    """Buys without moving the price."""
    each, wait = max(quantity // slices, 1), 10 * scene.pace
    return [order for _ in range(slices) for order in scene.purchase(each, scene.middle, wait=wait)]


def refreshed_quotes(scene: Scene, refreshes: int) -> Orders:
    """Innocent: a market maker shows twenty lots a side, and now and then one of them trades."""
    size, orders = 20 * scene.lot, Orders()
    for turn in range(refreshes):
        bid, ask = scene.bid - turn % 3 * scene.tick, scene.middle + turn % 2 * scene.tick
        head = scene.after(None), scene.security, scene.next_id(), scene.member
        orders.append(Quote(*head, bid, size, ask, size))
        if turn % 10 == 0:
            side, price = (Side.SELL, bid) if turn % 20 else (Side.BUY, ask)
            orders.append(scene.order(side, scene.lot, price, Execution.IOC, by=scene.other))
    return orders


def refreshed_orders(scene: Scene, refreshes: int) -> Orders:
    """Innocent: the same with two plain orders, which are cancelled and entered again after each trade."""
    orders = Orders()
    for turn in range(refreshes):
        bid = scene.order(Side.BUY, 20 * scene.lot, scene.bid)
        ask = scene.order(Side.SELL, 20 * scene.lot, scene.middle, wait=0)
        side, price = (Side.SELL, scene.bid) if turn % 2 else (Side.BUY, scene.middle)
        trade = scene.order(side, scene.lot, price, Execution.IOC, by=scene.other)
        orders += [bid, ask, trade, scene.cancel(bid), scene.cancel(ask, wait=0)]
    return orders


def iceberg(scene: Scene, lots: int) -> Orders:
    """Innocent: half of it is taken, peak by peak, and then the rest is cancelled."""
    order = scene.order(Side.BUY, lots * scene.lot, scene.middle, terms=Terms(peak=lots * scene.lot // 10))
    takers = [
        scene.order(Side.SELL, scene.lot, scene.middle, Execution.IOC, by=scene.other)
        for _ in range(lots // 2)
    ]
    return [order, *takers, scene.cancel(order)]


def large_order(scene: Scene, lots: int) -> Orders:
    """Innocent: it pays up to 2% more, and the rest waits for a minute and is cancelled."""
    order = scene.order(Side.BUY, lots * scene.lot, scene.above_ask(200))
    return [order, scene.cancel(order, wait=60 * SECOND)]


def sliced_order(scene: Scene, lots: int) -> Orders:
    """Innocent: the same purchase in ten parts."""
    part, limit = lots * scene.lot // 10, scene.above_ask(200)
    return [scene.order(Side.BUY, part, limit, Execution.IOC, wait=10 * scene.pace) for _ in range(10)]


def two_clients(scene: Scene, lots: int) -> Orders:
    """Innocent: two clients of one broker meet."""
    return wash_trade(scene, lots * scene.lot, seller="901", buyer="902")
