from dataclasses import replace
from datetime import date
from decimal import Decimal

from listings.bonds import Bond, CouponType, DayCount

day = date.fromisoformat


def fixed(**changes) -> Bond:
    """Three years at 6%, paid each 15 March."""
    bond = Bond(
        issue_date=day("2026-03-15"),
        maturity=day("2029-03-15"),
        face_value=Decimal(10_000),
        coupon_type=CouponType.FIXED,
        day_count=DayCount.ACT_ACT_ICMA,
        coupon_rate=Decimal(6),
        coupons_per_year=1,
    )
    return replace(bond, **changes)


def floating(**changes) -> Bond:
    return fixed(coupon_type=CouponType.FLOATING, **changes)


def discount(**changes) -> Bond:
    terms = {"coupon_rate": None, "coupons_per_year": None, "day_count": DayCount.ACT_360}
    return fixed(coupon_type=CouponType.DISCOUNT, **terms | changes)


def left(*steps: tuple[str, int]) -> list[tuple[date, Decimal]]:
    return [(day(text), Decimal(amount)) for text, amount in steps]
