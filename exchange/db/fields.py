from decimal import Decimal
from typing import Any

from django.db import models
from typing_extensions import TypeVar

PLACES = 4


Set = TypeVar("Set", default=Decimal | int, contravariant=True)
Get = TypeVar("Get", default=Decimal, covariant=True)


class FixedPointField(models.Field[Set, Get]):
    """A price or an amount, stored as a whole number of ten-thousandths.

    Django's DecimalField would do on PostgreSQL, but SQLite keeps it as a float.
    """

    def get_internal_type(self) -> str:
        return "BigIntegerField"

    def from_db_value(self, value: int | None, *_: Any) -> Decimal | None:
        return None if value is None else Decimal(value).scaleb(-PLACES)

    def to_python(self, value: Any) -> Decimal | None:
        if isinstance(value, float):
            raise TypeError("Money and prices are never floats.")
        return None if value is None else Decimal(value)

    def get_prep_value(self, value: Any) -> int | None:
        if (number := self.to_python(value)) is None:
            return None
        units = number.scaleb(PLACES)
        if units != int(units):
            raise ValueError(f"{number} has more than {PLACES} decimals.")
        return int(units)
