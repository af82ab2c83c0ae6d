from datetime import date
from decimal import Decimal

from exchange.config.sandbox.cast import made_up_isin
from listings.securities.services import list_security


def listed(ticker="BOND", market="xbond", **changes):
    """A security that has been trading since the start of 2026."""
    is_bond = market == "xbond"
    entry = {
        "name": f"Test {ticker}",
        "security_type": "bond" if is_bond else "share",
        "isin": made_up_isin(ticker),
        "currency": "EUR",
        "face_value": Decimal(100_000 if is_bond else 1),
        "tick": Decimal("0.0001" if is_bond else "0.05"),
        "registration_price": Decimal(100),
        "registration_day": date(2026, 1, 5),
        "first_trading_day": date(2026, 1, 5),
        "cleared": True,
    }
    return list_security(by=None, ticker=ticker, market=market, **(entry | changes))


def listed_bond(ticker="BOND", **changes):
    """With all its terms: 5% paid each 15 June, from 2025 to 2030."""
    terms = {
        "quantity": 500,
        "issue_date": date(2025, 6, 15),
        "maturity": date(2030, 6, 15),
        "coupon_type": "fixed",
        "coupon_rate": Decimal(5),
        "coupons_per_year": 1,
        "day_count": "act_act_icma",
    }
    return listed(ticker, **(terms | changes))


def attempt(office, user, procedure, **data):
    """Try to open a case through the API."""
    has_file = any(hasattr(value, "read") for value in data.values())
    route = f"/api/v1/procedures/{procedure}/"
    return office.api(user).post(route, data, format="multipart" if has_file else "json")
