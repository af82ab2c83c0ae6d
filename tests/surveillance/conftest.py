from tests.support.fixtures import office
from tests.trading.conftest import floor

__all__ = ["floor", "office"]
