import pytest

from tests.support.securities import listed


@pytest.fixture
def bond(cast):
    return listed("ALFA", issuer=cast.issuer.firm)


@pytest.fixture
def issuer(cast, api, bond):
    return api(cast.issuer)
