"""What an order would come to, if all of it traded today at its limit."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from exchange import clock
from listings.bonds import CannotCalculate, yield_from_price
from listings.securities.models import Security
from trading.closing.amounts import Amounts, amounts_of
from trading.settlement_days import settlement_day


@dataclass
class Estimate:
    settlement_day: date
    currency: str
    amounts: Amounts | None = None
    annual_yield: Decimal | None = None
    remark: str = ""  # why a figure is missing


def estimate(security: Security, price: Decimal | None, quantity: int | None) -> Estimate:
    found = Estimate(settlement_day(security.market, clock.today()), security.currency)
    try:
        if price and quantity:
            found.amounts = amounts_of(security, price, quantity, found.settlement_day)
        if price and (bond := security.bond()):
            found.annual_yield = yield_from_price(bond, price, found.settlement_day)
    except CannotCalculate as cause:
        found.remark = str(cause)
    return found
