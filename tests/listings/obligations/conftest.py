from datetime import date
from decimal import Decimal

import pytest

from tests.support.securities import listed

TERMS = {
    "issue_date": date(2025, 10, 7),
    "maturity": date(2027, 10, 7),
    "coupon_type": "fixed",
    "coupon_rate": Decimal(5),
    "coupons_per_year": 2,
    "day_count": "act_360",
}


@pytest.fixture
def bond(cast):
    """Lists a bond that pays on 7 April and 7 October."""
    return lambda ticker="ALFA", **changes: listed(ticker, **{"issuer": cast.issuer.firm} | TERMS | changes)


@pytest.fixture
def issuer(cast, api):
    return api(cast.issuer)


@pytest.fixture
def owed(issuer):
    """The chosen fields of the issuer's obligations in one category."""

    def owed(category, *fields):
        rows = [row for row in issuer.get("/api/v1/obligations/").json() if row["category"] == category]
        return [tuple(row[name] for name in fields) if fields[1:] else row[fields[0]] for row in rows]

    return owed
