"""Exact conversion between decimal prices and the engine's integers."""

from decimal import Decimal

from trading.engine.terms import PRICE_SCALE, RATE_SCALE, WHOLE, price_text


def to_units(price: Decimal) -> int:
    if not price.is_finite():
        raise ValueError(f"{price} is not a price")
    # A ratio of integers, because Decimal arithmetic rounds to the context's precision.
    numerator, denominator = price.as_integer_ratio()
    units, remainder = divmod(numerator * PRICE_SCALE, denominator)
    if remainder:
        raise ValueError(f"{price:f} is finer than {price_text(1)}")
    return units


def from_units(units: int) -> Decimal:
    return Decimal(price_text(units))


def to_basis_points(percent: Decimal) -> int:
    return round(percent * WHOLE / 100)


def to_rate(per_euro: Decimal) -> int:
    """For `SetRates`, from how much of a currency one euro buys."""
    return round(per_euro * RATE_SCALE)
