import pytest

from exchange.markets.market import Market


@pytest.fixture(params=Market.values)
def market(request):
    return Market(request.param)
