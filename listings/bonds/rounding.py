from decimal import Decimal
from fractions import Fraction


def as_decimal(value: Fraction) -> Decimal:
    return Decimal(value.numerator) / value.denominator


def rounded(value: Fraction | Decimal, places: int) -> Decimal:
    """Halves go away from zero. The exact value decides, so nothing is rounded twice."""
    units = int(abs(Fraction(value)) * 10**places + Fraction(1, 2))
    return Decimal(-units if value < 0 else units).scaleb(-places)
