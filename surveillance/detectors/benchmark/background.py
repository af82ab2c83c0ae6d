"""Seeded, aimless order flow in one security, which follows the last price."""

from collections.abc import Sequence
from random import Random

from trading.engine import (
    CancelOrder,
    Capacity,
    Deleted,
    Details,
    Event,
    Execution,
    ListSecurity,
    NewOrder,
    Side,
    Traded,
)

PRICE, TICK, LOT = 1_000_000, 100, 50  # EUR 100 and 0.01, so that a lot is worth EUR 5,000
MEMBERS = tuple(map(str, range(1, 9)))
CLIENTS = [Details(Capacity.AGENT, client=str(code)) for code in range(1, 26)]  # of each member
MOST_RESTING = 60


class Background:
    def __init__(self, security: str, random: Random, price: int = PRICE, members: Sequence[str] = MEMBERS):
        self.security, self.price = security, price
        self._random, self._members, self._made = random, members, 0
        self._open: dict[str, tuple[str, int]] = {}  # each order's member and quantity

    def listing(self, time: int) -> ListSecurity:
        return ListSecurity(time, self.security, self.price, TICK, 1, PRICE, "EUR")

    def command(self, time: int) -> NewOrder | CancelOrder:
        """About half rest, a third cancel, and the others take what stands within 1%."""
        random, draw = self._random, self._random.random()
        if self._open and (draw < 0.3 or len(self._open) > MOST_RESTING):
            key = random.choice(list(self._open))
            return CancelOrder(time, self.security, key, self._open[key][0])
        side, sign = random.choice([(Side.BUY, 1), (Side.SELL, -1)])
        member, quantity = random.choice(self._members), 1 + int(LOT * random.lognormvariate(-0.3, 0.8))
        if draw > 0.85:
            price, execution = self.price + sign * 100 * TICK, Execution.IOC
        else:
            price, execution = (
                self.price - sign * (2 + int(random.expovariate(1 / 25))) * TICK,
                Execution.NONE,
            )
        self._made += 1
        key = f"{member}/{self.security}-{self._made}"
        self._open[key] = member, quantity
        details = random.choice(CLIENTS)
        return NewOrder(time, self.security, key, member, side, quantity, price, execution, details=details)

    def observe(self, events: Sequence[Event]) -> None:
        for event in events:
            if isinstance(event, Deleted):
                self._open.pop(event.id, None)
            elif isinstance(event, Traded):
                self.price = event.price
                for key in filter(self._open.__contains__, (event.buy, event.sell)):
                    member, quantity = self._open.pop(key)
                    if quantity > event.quantity:
                        self._open[key] = member, quantity - event.quantity
