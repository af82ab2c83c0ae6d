"""A security's reference prices, the ranges around them, and its day's totals (XB III 6, 16)."""

from dataclasses import dataclass
from typing import Final

from trading.engine.day import MarketModel
from trading.engine.terms import HIGHEST_PRICE, WHOLE, Side

NO_LIMIT: Final = (0, HIGHEST_PRICE)


def around(centre: int, share: int) -> tuple[int, int]:
    """The lowest and highest price within this share of the centre. The edge itself is inside."""
    width = centre * share // WHOLE
    return max(centre - width, 0), min(centre + width, HIGHEST_PRICE)


@dataclass(slots=True)
class Marks:
    reference: int  # XB III 6.3
    static: int  # XB III 6.6
    base: int  # XT 6.8
    next_base: int
    last_average: int  # of the last day before today that had a trade
    own_dynamic: int = 0  # these three replace the market's shares, unless 0
    own_static: int = 0
    own_limit: int = 0
    opening: int = 0
    closing: int = 0
    quantity: int = 0
    turnover: int = 0

    @property
    def average(self) -> int | None:
        return (2 * self.turnover + self.quantity) // (2 * self.quantity) if self.quantity else None

    def count(self, price: int, quantity: int) -> None:
        self.reference = self.next_base = self.closing = price
        self.opening = self.opening or price
        self.quantity += quantity
        self.turnover += price * quantity

    def start_day(self) -> None:
        self.static, self.base = self.reference, self.next_base
        self.last_average = self.average or self.last_average
        self.opening = self.closing = self.quantity = self.turnover = 0


class Ranges:
    """What follows from the marks and the day's parameters, kept so that no order has to work it out."""

    __slots__ = ("dynamic", "dynamic_share", "high", "limit", "low", "static")

    def __init__(self, marks: Marks, model: MarketModel | None) -> None:
        """Before the first day there are no parameters, and so no room to trade."""
        self.dynamic_share = marks.own_dynamic or (model.dynamic_corridor if model else 0)
        self.static = around(marks.static, marks.own_static or (model.static_corridor if model else 0))
        limit = marks.own_limit or (model.price_limit if model else 0)
        self.limit = around(marks.base, limit) if limit else NO_LIMIT
        self.centre(marks.reference)

    def centre(self, reference: int) -> None:
        self.dynamic = low, high = around(reference, self.dynamic_share)
        self.low = max(low, self.static[0])  # inside both corridors
        self.high = min(high, self.static[1])


def overshoot(side: Side, price: int, allowed: tuple[int, int]) -> int | None:
    """The edge that a buy is above or a sell is below, if it is."""
    low, high = allowed
    if side is Side.BUY:
        return high if price > high else None
    return low if price < low else None
