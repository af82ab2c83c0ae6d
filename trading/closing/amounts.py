"""What a trade is worth, and what its buyer pays."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from django.utils.translation import gettext as _

from listings.bonds import Bond, CannotCalculate, settlement_amount
from listings.bonds.accrual import MONEY_PLACES
from listings.bonds.rounding import rounded
from listings.securities.models import Security, Terms
from listings.securities.principal import read_schedule


@dataclass(frozen=True)
class Amounts:
    """In the security's currency. The accrued interest takes up the rounding, so the three add up."""

    clean: Decimal
    accrued: Decimal
    total: Decimal


@dataclass(frozen=True)
class Paper:
    """A security's terms, read once for many trades."""

    terms: Terms
    bond: Bond | None

    @classmethod
    def traded_as(cls, security: Security, then: Terms) -> "Paper":
        """A later amendment does not reprice a trade, but it may supply terms that were missing."""
        today = security.bond()
        return cls(then, then.bond(today.fixings if today else None) or today)

    def clean_value(self, price: Decimal, quantity: int, settles_on: date) -> Decimal:
        """It needs no interest rate, so every trade has one."""
        value = Fraction(price) * quantity
        if self.terms.is_debt:
            left = [left for day, left in read_schedule(self.terms.outstanding) if day <= settles_on]
            value *= Fraction(min(left, default=self.terms.face_value or 0)) / 100
        return rounded(value, MONEY_PLACES)

    def amounts(self, price: Decimal, quantity: int, settles_on: date) -> Amounts:
        total = clean = self.clean_value(price, quantity, settles_on)
        if self.bond:
            total = settlement_amount(self.bond, price, quantity, settles_on)
        elif self.terms.is_debt:
            raise CannotCalculate(_("The list does not state all the terms of interest."), clause="XB II 1.1")
        return Amounts(clean, total - clean, total)


def amounts_of(security: Security, price: Decimal, quantity: int, settles_on: date) -> Amounts:
    """By today's terms. Raises `CannotCalculate` where a bond's accrued interest is not known."""
    return Paper(security, security.bond()).amounts(price, quantity, settles_on)
