"""Seeded random bonds, built once from our terms and once in QuantLib, which also supplies every date."""

from datetime import date, timedelta
from decimal import Decimal
from random import Random

import pytest
import QuantLib
from dateutil.relativedelta import relativedelta

from listings import bonds
from listings.bonds import Bond, CouponType, DayCount

BONDS_OF_EACH_KIND = 40
HALF_THE_LAST_PLACE = 0.0000501
FACE_VALUE = 10_000


def theirs(day: date) -> QuantLib.Date:
    return QuantLib.Date.from_date(day)


def calendar(start: date, maturity: date, per_year: int, first: date | None = None) -> QuantLib.Schedule:
    return QuantLib.Schedule(
        theirs(start),
        theirs(maturity),
        QuantLib.Period(12 // per_year, QuantLib.Months),
        QuantLib.NullCalendar(),
        QuantLib.Unadjusted,
        QuantLib.Unadjusted,
        QuantLib.DateGeneration.Backward,
        QuantLib.Date.isEndOfMonth(theirs(maturity)),
        theirs(first) if first else QuantLib.Date(),
    )


def day_counter(bond: Bond) -> QuantLib.DayCounter:
    regular = calendar(bond.issue_date - timedelta(800), bond.maturity, bond.coupons_per_year or 1)
    return {
        DayCount.ACT_ACT_ICMA: QuantLib.ActualActual(QuantLib.ActualActual.ISMA, regular),
        DayCount.ACT_365: QuantLib.Actual365Fixed(),
        DayCount.ACT_365_NO_LEAP: QuantLib.Actual365Fixed(QuantLib.Actual365Fixed.NoLeap),
        DayCount.ACT_360: QuantLib.Actual360(),
        DayCount.THIRTY_E_360: QuantLib.Thirty360(QuantLib.Thirty360.European),
    }[bond.day_count]


def random_life(rng: Random, per_year: int) -> tuple[date, date]:
    maturity = date(rng.randint(2027, 2040), rng.randint(1, 12), 1)
    maturity += relativedelta(day=rng.choice([rng.randint(1, 27), 28, 29, 30, 31]))
    issue = maturity - timedelta(rng.randint(20, rng.choice([400, 4000])))
    if rng.random() < 0.3:
        issue = calendar(issue - timedelta(400), maturity, per_year)[1].to_date()
    return issue, maturity


def random_discount_paper(rng: Random, **terms) -> tuple[Bond, QuantLib.Bond, date]:
    issue, maturity = random_life(rng, 1)
    model = QuantLib.ZeroCouponBond(0, QuantLib.NullCalendar(), FACE_VALUE, theirs(maturity))
    settlement = issue + timedelta(rng.randrange((maturity - issue).days - 1))
    return Bond(issue_date=issue, maturity=maturity, **terms), model, settlement


def random_coupon_paper(rng: Random, *, amortising: bool, **terms) -> tuple[Bond, QuantLib.Bond, date]:
    per_year = rng.choice([1, 2, 3, 4, 6, 12])
    issue, maturity = random_life(rng, per_year)
    first = rng.choice([None, *(day.to_date() for day in list(calendar(issue, maturity, per_year))[1:3])])
    periods = calendar(issue, maturity, per_year, first)
    starts = [day.to_date() for day in periods][:-1]
    settlement = rng.choice(starts)
    if rng.random() < 0.8 or (maturity - settlement).days < 2:
        settlement = issue + timedelta(rng.randrange((maturity - issue).days - 1))

    rates, principals, fixings = [Decimal(rng.randint(0, 1500)) / 100], [FACE_VALUE], {}
    for start in starts[1:]:
        if terms["coupon_type"] == CouponType.FLOATING and start <= settlement + timedelta(45):
            fixings[start] = Decimal(rng.randint(0, 1500)) / 100
        rates.append(fixings.get(start, rates[-1]))
        repaid = rng.choice([0, rng.randrange(principals[-1]) // 4]) if amortising else 0
        principals.append(principals[-1] - repaid)

    bond = Bond(
        issue_date=issue,
        maturity=maturity,
        coupon_rate=rates[0],
        coupons_per_year=per_year,
        first_coupon_date=first,
        outstanding=list(zip(starts, map(Decimal, principals), strict=True))[1:] if amortising else (),
        fixings=fixings,
        **terms,
    )
    leg = QuantLib.FixedRateLeg(periods, day_counter(bond), principals, [float(rate) / 100 for rate in rates])
    return bond, QuantLib.Bond(0, QuantLib.NullCalendar(), theirs(issue), leg), settlement


def assert_same_schedule(bond: Bond, model: QuantLib.Bond) -> None:
    flows = bonds.schedule(bond)
    coupons = filter(None, map(QuantLib.as_coupon, model.cashflows()))
    for flow, coupon in zip(flows, coupons, strict=True):
        assert (theirs(flow.start), theirs(flow.end)) == (coupon.accrualStartDate(), coupon.date())
        assert flow.principal == coupon.nominal()
        if flow.interest is not None:
            assert float(flow.interest) == pytest.approx(coupon.amount(), abs=1e-8)
    repayments = [(theirs(flow.end), flow.repaid) for flow in flows if flow.repaid]
    assert repayments == [(flow.date(), pytest.approx(flow.amount())) for flow in model.redemptions()]


def assert_same_values(bond: Bond, model: QuantLib.Bond, settlement: date, annual_yield: Decimal) -> None:
    day, counter = theirs(settlement), day_counter(bond)
    accrued = model.accruedAmount(day)
    assert float(bonds.accrued_percent(bond, settlement)) == pytest.approx(accrued, abs=1e-10)
    per_piece = accrued * model.notional(day) / 100
    assert float(bonds.accrued_interest(bond, settlement)) == pytest.approx(per_piece, abs=1e-8)

    is_bill = bond.coupon_type == CouponType.DISCOUNT and counter.yearFraction(day, model.maturityDate()) <= 1
    basis = counter, QuantLib.Simple if is_bill else QuantLib.Compounded, QuantLib.Annual, day
    price = bonds.price_from_yield(bond, annual_yield, settlement)
    their_price = model.cleanPrice(float(annual_yield) / 100, *basis)
    assert float(price) == pytest.approx(their_price, abs=HALF_THE_LAST_PLACE)
    their_yield = 100 * model.bondYield(
        QuantLib.BondPrice(float(price), QuantLib.BondPrice.Clean), *basis, 1e-12
    )
    our_yield = bonds.yield_from_price(bond, price, settlement)
    assert float(our_yield) == pytest.approx(their_yield, abs=HALF_THE_LAST_PLACE)


@pytest.mark.clause("XB II 1.1")
@pytest.mark.parametrize("day_count", DayCount)
@pytest.mark.parametrize("amortising", [False, True], ids=["bullet", "amortising"])
@pytest.mark.parametrize("coupon_type", [CouponType.FIXED, CouponType.FLOATING])
def test_coupon_paper_agrees_with_quantlib(coupon_type, amortising, day_count):
    rng = Random(f"{coupon_type} {amortising} {day_count}")
    terms = {"coupon_type": coupon_type, "day_count": day_count, "face_value": Decimal(FACE_VALUE)}
    for _ in range(BONDS_OF_EACH_KIND):
        bond, model, settlement = random_coupon_paper(rng, amortising=amortising, **terms)
        assert_same_schedule(bond, model)
        assert_same_values(bond, model, settlement, Decimal(rng.randint(-200, 2500)) / 100)


@pytest.mark.parametrize("day_count", DayCount)
def test_discount_paper_agrees_with_quantlib(day_count):
    rng = Random(str(day_count))
    terms = {"coupon_type": CouponType.DISCOUNT, "day_count": day_count, "face_value": Decimal(FACE_VALUE)}
    for _ in range(BONDS_OF_EACH_KIND):
        assert_same_values(*random_discount_paper(rng, **terms), Decimal(rng.randint(-200, 2500)) / 100)
