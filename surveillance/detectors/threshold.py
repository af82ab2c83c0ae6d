"""How a detector declares a number that the surveillance officer may change."""

from decimal import Decimal

from django_stubs_ext import StrPromise

SECOND = 1_000_000
MINUTE = 60 * SECOND


def threshold(label: StrPromise, *, least: int = 1, most: int = 10**9) -> dict[str, object]:
    return {"label": label, "least": least, "most": most}


def reaches(part: int, whole: int, per_cent: Decimal) -> bool:
    numerator, denominator = per_cent.as_integer_ratio()
    return 100 * part * denominator >= whole * numerator


def ratio(part: int, whole: int) -> str:
    return str(round(Decimal(part) / whole, 2))


def percent(part: int, whole: int) -> str:
    return ratio(100 * part, whole)
