from datetime import date
from decimal import Decimal

import pytest

from listings.bonds import CannotCalculate, schedule
from tests.listings.bonds.builders import day, discount, fixed, floating, left


@pytest.mark.parametrize(
    ("bond", "field", "words"),
    [
        (fixed(maturity=day("2026-03-15")), "maturity", "after the issue date"),
        (fixed(maturity=date.max), "maturity", "cannot be after"),
        (fixed(issue_date=date.min), "issue_date", "cannot be before"),
        (fixed(face_value=Decimal(0)), "face_value", "positive"),
        (fixed(coupon_rate=None), "coupon_rate", "needs an interest rate"),
        (fixed(coupon_rate=Decimal(-1)), "coupon_rate", "negative"),
        (fixed(coupons_per_year=None), "coupons_per_year", "times a year"),
        (fixed(coupons_per_year=5), "coupons_per_year", "times a year"),
        (fixed(first_coupon_date=day("2027-03-16")), "first_coupon_date", "whole number"),
        (fixed(first_coupon_date=day("2026-03-15")), "first_coupon_date", "after the issue date"),
        (fixed(first_coupon_date=date.max), "first_coupon_date", "no later than"),
        (fixed(outstanding=left(("2027-03-16", 5))), "outstanding", "2027-03-16 is not"),
        (fixed(outstanding=left(("2027-03-15", 5), ("2028-03-15", 6))), "outstanding", "cannot rise"),
        (fixed(outstanding=left(("2027-03-15", 5), ("2027-03-15", 4))), "outstanding", "twice"),
        (fixed(outstanding=left(("2028-03-15", 0))), "outstanding", "must remain"),
        (fixed(outstanding=left(("2029-03-15", 1))), "outstanding", "No principal can remain"),
        (fixed(fixings={day("2027-03-15"): Decimal(5)}), "fixings", "Only a floating"),
        (floating(fixings={day("2029-03-15"): Decimal(5)}), "fixings", "No interest period starts"),
        (floating(fixings={day("2026-03-15"): Decimal(5)}), "fixings", "differs"),
        (floating(fixings={day("2027-03-15"): Decimal(-1)}), "fixings", "negative"),
        (discount(coupon_rate=Decimal(0)), "coupon_rate", "pays no interest"),
        (discount(coupons_per_year=1), "coupons_per_year", "pays no interest"),
        (discount(first_coupon_date=day("2027-03-15")), "first_coupon_date", "pays no interest"),
        (discount(outstanding=left(("2027-03-15", 5))), "outstanding", "one sum"),
    ],
)
def test_an_inconsistency_is_named_with_its_field_and_stops_the_arithmetic(bond, field, words):
    [(named, message)] = bond.faults()
    assert named == field
    assert words in message
    with pytest.raises(CannotCalculate, match=words):
        schedule(bond)


def test_all_inconsistencies_are_named_at_once():
    bond = fixed(face_value=Decimal(0), coupon_rate=None, first_coupon_date=day("2027-01-01"))
    assert {field for field, _ in bond.faults()} == {"face_value", "coupon_rate", "first_coupon_date"}


@pytest.mark.parametrize(
    ("maturity", "first_coupon", "earlier_payments"),
    [
        ("2027-06-30", None, ["2026-06-30", "2026-12-31"]),
        ("2027-06-30", "2026-12-30", ["2026-12-30"]),
        ("2027-02-28", None, ["2026-08-31"]),
        ("2027-02-28", "2026-08-28", ["2026-08-28"]),
        ("2027-08-30", None, ["2026-08-30", "2027-02-28"]),
    ],
)
def test_coupons_keep_to_month_ends_unless_the_terms_name_another_day(
    maturity, first_coupon, earlier_payments
):
    bond = fixed(
        maturity=day(maturity), coupons_per_year=2, first_coupon_date=first_coupon and day(first_coupon)
    )
    assert [flow.end.isoformat() for flow in schedule(bond)] == [*earlier_payments, maturity]
