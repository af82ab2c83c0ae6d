"""Exact conversion between decimal prices and the engine's integers."""

from decimal import Decimal

from trading.engine.terms import PRICE_SCALE, price_text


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
