from tests.support.fixtures import office

__all__ = ["office"]
