"""Yield to maturity, in per cent a year and compounded yearly, to and from a clean price."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from django.utils.translation import gettext as _

from listings.bonds.accrual import accrued_percent, check_price
from listings.bonds.cash_flows import flows_after, interest_on, known_rate
from listings.bonds.day_counts import year_fraction
from listings.bonds.errors import CannotCalculate
from listings.bonds.rounding import as_decimal, rounded
from listings.bonds.terms import Bond, CouponType

PRICE_PLACES = 4  # XB II 1.1
YIELD_PLACES = 4
LOWEST_YIELD = Decimal(-90)
HIGHEST_YIELD = Decimal(1000)
TOLERANCE = Decimal("1e-15")


@dataclass(frozen=True)
class Payment:
    years: Decimal  # from the settlement day
    percent: Decimal  # of the principal outstanding on that day


def price_from_yield(bond: Bond, annual_yield: Decimal, settlement_day: date) -> Decimal:
    if not annual_yield.is_finite() or not LOWEST_YIELD <= annual_yield <= HIGHEST_YIELD:
        raise _out_of_bounds(_("The yield must be between %(lowest)s and %(highest)s per cent."))
    dirty_price = _dirty_price(bond, _payments(bond, settlement_day), annual_yield)
    clean_price = rounded(dirty_price - accrued_percent(bond, settlement_day), PRICE_PLACES)
    if clean_price <= 0:
        raise CannotCalculate(_("This yield gives no positive price."), clause="XB II 1.1")
    return clean_price


def yield_from_price(bond: Bond, clean_price: Decimal, settlement_day: date) -> Decimal:
    check_price(clean_price)
    payments = _payments(bond, settlement_day)
    dirty_price = clean_price + accrued_percent(bond, settlement_day)
    cheapest, dearest = (_dirty_price(bond, payments, bound) for bound in (HIGHEST_YIELD, LOWEST_YIELD))
    # Some conventions count no time from a bond's last day to its maturity. Every yield then has one price.
    if not payments[-1].years or not cheapest <= dirty_price <= dearest:
        raise _out_of_bounds(_("This price implies no yield between %(lowest)s and %(highest)s per cent."))
    if _is_bill(bond, payments):
        rate = (payments[0].percent / dirty_price - 1) / payments[0].years
    else:
        rate = _continuous_rate(payments, dirty_price).exp() - 1
    return rounded(100 * rate, YIELD_PLACES)


def _payments(bond: Bond, settlement_day: date) -> list[Payment]:
    """A coupon that is not fixed yet is projected at the last rate fixed before it."""
    flows = flows_after(bond, settlement_day)
    rate = known_rate(flows[0])
    payments = []
    for flow in flows:
        rate = rate if flow.rate is None else flow.rate
        amount = interest_on(bond, flow.principal, rate, flow.start, flow.end) + Fraction(flow.repaid)
        years = year_fraction(bond, settlement_day, flow.end)
        payments.append(Payment(as_decimal(years), 100 * as_decimal(amount) / flows[0].principal))
    return payments


def _is_bill(bond: Bond, payments: list[Payment]) -> bool:
    """Discount paper in its last year is quoted at simple interest, as the money market does."""
    return bond.coupon_type == CouponType.DISCOUNT and payments[0].years <= 1


def _dirty_price(bond: Bond, payments: list[Payment], annual_yield: Decimal) -> Decimal:
    if _is_bill(bond, payments):
        return payments[0].percent / (1 + annual_yield / 100 * payments[0].years)
    return _value_and_duration(payments, (1 + annual_yield / 100).ln())[0]


def _value_and_duration(payments: list[Payment], continuous_rate: Decimal) -> tuple[Decimal, Decimal]:
    value = weighted_years = Decimal(0)
    for payment in payments:
        discounted = payment.percent * (-continuous_rate * payment.years).exp()
        value += discounted
        weighted_years += discounted * payment.years
    return value, weighted_years / value


def _continuous_rate(payments: list[Payment], dirty_price: Decimal) -> Decimal:
    """Newton's method on the value's logarithm, which falls and is convex, so any start converges."""
    rate = Decimal(0)
    while True:
        value, duration = _value_and_duration(payments, rate)
        step = (value / dirty_price).ln() / duration
        rate += step
        if abs(step) < TOLERANCE:
            return rate


def _out_of_bounds(message: str) -> CannotCalculate:
    return CannotCalculate(message % {"lowest": LOWEST_YIELD, "highest": HIGHEST_YIELD})
