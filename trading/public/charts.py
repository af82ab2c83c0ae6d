from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

WIDTH, HEIGHT = 1000, 200  # the viewBox in templates/public/line.html


@dataclass(frozen=True)
class Line:
    points: str
    low: Decimal
    high: Decimal
    rising: bool


def line_through(prices: Sequence[Decimal]) -> Line | None:
    """Evenly spaced, oldest first. One price makes no line."""
    if len(prices) < 2:
        return None
    low, high = min(prices), max(prices)

    def y(price: Decimal) -> int:
        return HEIGHT // 2 if low == high else round((high - price) / (high - low) * HEIGHT)

    points = " ".join(
        f"{index * WIDTH // (len(prices) - 1)},{y(price)}" for index, price in enumerate(prices)
    )
    return Line(points, low, high, rising=prices[-1] >= prices[0])
