import pytest

from tests.support.cases import Office


@pytest.fixture
def office(cast, api):
    return Office(cast, api)
