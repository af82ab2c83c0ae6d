from decimal import Decimal

import pytest

from listings import bonds
from listings.bonds import CannotCalculate, DayCount
from tests.listings.bonds.builders import day, discount, fixed, floating, left

PAR = Decimal(100)


@pytest.mark.clause("XB II 1.1")
@pytest.mark.parametrize(
    ("day_count", "days", "year"),
    [
        (DayCount.ACT_ACT_ICMA, 352, 366),
        (DayCount.ACT_365, 352, 365),
        (DayCount.ACT_365_NO_LEAP, 351, 365),
        (DayCount.ACT_360, 352, 360),
        (DayCount.THIRTY_E_360, 346, 360),
    ],
)
def test_interest_accrues_to_the_settlement_day_by_the_bonds_own_convention(day_count, days, year):
    bond = fixed(day_count=day_count)
    assert bonds.accrued_interest(bond, day("2028-03-01")) == Decimal(600 * days) / year
    assert bonds.accrued_percent(bond, day("2028-03-01")) == Decimal(6 * days) / year


@pytest.mark.clause("XB II 1.1")
@pytest.mark.parametrize(
    ("settlement", "amount"),
    [("2027-03-14", "10598.36"), ("2027-03-15", "10000"), ("2027-03-16", "10001.64")],
)
def test_accrued_interest_starts_again_on_the_coupon_date(settlement, amount):
    assert bonds.settlement_amount(fixed(), PAR, 1, day(settlement)) == Decimal(amount)


@pytest.mark.clause("XB II 1.1")
def test_a_buyer_pays_the_clean_percentage_and_accrued_interest_rounded_once():
    # 1,000 x (9,912.34 + 600 / 365); rounding each piece would give 9,913,980.
    amount = bonds.settlement_amount(fixed(), Decimal("99.1234"), 1000, day("2026-03-16"))
    assert str(amount) == "9913983.84"


def test_half_a_cent_is_rounded_up():
    assert bonds.settlement_amount(
        discount(face_value=PAR), Decimal("99.985"), 1, day("2027-01-04")
    ) == Decimal("99.99")


def test_a_long_first_coupon_is_measured_in_the_regular_periods_it_overlaps():
    bond = fixed(issue_date=day("2026-01-01"), first_coupon_date=day("2027-03-15"))
    assert bonds.schedule(bond)[0].interest == 720  # 600 x (73 / 365 + 1)


def test_after_a_repayment_price_and_interest_apply_to_what_is_left():
    bond = fixed(outstanding=left(("2027-03-15", 6000), ("2029-03-15", 0)))
    flows = [(flow.interest, flow.repaid, flow.outstanding) for flow in bonds.schedule(bond)]
    assert flows == [(600, 4000, 6000), (360, 0, 6000), (360, 6000, 0)]
    assert bonds.outstanding_principal(bond, day("2027-03-14")) == 10_000
    assert bonds.outstanding_principal(bond, day("2027-03-15")) == 6000
    assert bonds.settlement_amount(bond, Decimal(99), 1, day("2027-09-14")) == 5940 + 180
    assert bonds.yield_from_price(bond, PAR, day("2027-03-15")) == 6


def test_yield_is_compounded_yearly_whatever_the_coupon_frequency():
    bond = fixed(coupons_per_year=2)
    assert str(bonds.yield_from_price(bond, PAR, bond.issue_date)) == "6.0900"  # 1.03 squared
    assert str(bonds.price_from_yield(bond, Decimal("6.09"), bond.issue_date)) == "100.0000"


def test_discount_paper_in_its_last_year_yields_simple_interest():
    ninety_days_left = day("2028-12-15")
    assert bonds.price_from_yield(discount(), Decimal(8), ninety_days_left) == Decimal(
        "98.0392"
    )  # 100 / 1.02
    assert bonds.yield_from_price(discount(), Decimal(98), ninety_days_left) == Decimal(
        "8.1633"
    )  # 4 x 2 / 98


def test_unfixed_coupons_are_unknown_in_the_schedule_and_projected_in_the_price():
    bond = floating(fixings={day("2027-03-15"): Decimal(8)})
    assert [(flow.rate, flow.interest) for flow in bonds.schedule(bond)] == [(6, 600), (8, 800), (None, None)]
    assert bonds.price_from_yield(bond, Decimal(0), bond.issue_date) == 100 + 6 + 8 + 8


@pytest.mark.parametrize(
    "ask",
    [
        bonds.accrued_interest,
        bonds.accrued_percent,
        lambda bond, settlement: bonds.settlement_amount(bond, PAR, 1, settlement),
        lambda bond, settlement: bonds.yield_from_price(bond, PAR, settlement),
        lambda bond, settlement: bonds.price_from_yield(bond, Decimal(5), settlement),
    ],
)
@pytest.mark.parametrize(
    ("bond", "answered", "refused", "words"),
    [
        (fixed(), "2026-03-15", "2026-03-14", "on or after the issue on 2026-03-15"),
        (fixed(), "2029-03-14", "2029-03-15", "before the maturity on 2029-03-15"),
        (floating(), "2027-03-14", "2027-03-15", "period that starts on 2027-03-15"),
    ],
)
def test_there_is_no_answer_outside_the_bonds_life_or_without_a_fixing(ask, bond, answered, refused, words):
    assert ask(bond, day(answered)) >= 0
    with pytest.raises(CannotCalculate, match=words):
        ask(bond, day(refused))


@pytest.mark.parametrize(
    ("ask", "number", "words"),
    [
        (bonds.yield_from_price, "0", "must be positive"),
        (bonds.yield_from_price, "NaN", "must be positive"),
        (bonds.yield_from_price, "50", "implies no yield"),
        (bonds.yield_from_price, "150", "implies no yield"),
        (bonds.price_from_yield, "-90.0001", "must be between"),
        (bonds.price_from_yield, "1000.0001", "must be between"),
        (bonds.price_from_yield, "NaN", "must be between"),
    ],
)
def test_a_senseless_price_or_yield_is_refused(ask, number, words):
    with pytest.raises(CannotCalculate, match=words):
        ask(fixed(), Decimal(number), day("2029-03-01"))


def test_a_yield_that_values_the_bond_below_its_accrued_interest_has_no_price():
    with pytest.raises(CannotCalculate, match="no positive price"):
        bonds.price_from_yield(fixed(maturity=day("2046-03-15")), Decimal(1000), day("2026-09-15"))


def test_there_is_no_yield_when_the_convention_counts_no_time_to_maturity():
    bond = discount(maturity=day("2029-03-31"), day_count=DayCount.THIRTY_E_360)
    with pytest.raises(CannotCalculate, match="implies no yield"):
        bonds.yield_from_price(bond, PAR, day("2029-03-30"))


def test_no_pieces_have_no_settlement_amount():
    with pytest.raises(CannotCalculate, match="quantity"):
        bonds.settlement_amount(fixed(), PAR, 0, day("2027-01-04"))
