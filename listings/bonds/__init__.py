"""Bond arithmetic, with no database and no floats. docs/bonds.md states the conventions."""

from listings.bonds.accrual import accrued_interest, accrued_percent, outstanding_principal, settlement_amount
from listings.bonds.cash_flows import CashFlow, schedule
from listings.bonds.errors import CannotCalculate
from listings.bonds.terms import Bond, CouponType, DayCount
from listings.bonds.yields import price_from_yield, yield_from_price

__all__ = [
    "Bond",
    "CannotCalculate",
    "CashFlow",
    "CouponType",
    "DayCount",
    "accrued_interest",
    "accrued_percent",
    "outstanding_principal",
    "price_from_yield",
    "schedule",
    "settlement_amount",
    "yield_from_price",
]
