"""What the groups of rule values are written with."""

from decimal import Decimal
from typing import Any

from django_stubs_ext import StrPromise


class Percent(Decimal):
    """From 0 to 100, with at most two decimal places."""


def about(label: StrPromise, clause: str) -> dict[str, Any]:
    return {"label": label, "clause": clause}
