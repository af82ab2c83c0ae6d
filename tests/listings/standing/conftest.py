import pytest

from tests.support.securities import attempt, listed_bond


@pytest.fixture
def bond(cast):
    return listed_bond(issuer=cast.issuer.firm)


@pytest.fixture
def decide(office, cast):
    return lambda procedure, **data: attempt(office, cast.officer, procedure, reasons="Order 7/2026.", **data)
