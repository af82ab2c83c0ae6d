"""The market model's vocabulary.

Throughout the engine a time is microseconds since the epoch, and a price is in units of 0.0001.
"""

from enum import StrEnum
from typing import Final

PRICE_SCALE: Final = 10_000


class Side(StrEnum):
    BUY = "buy"
    SELL = "sell"


class Execution(StrEnum):
    NONE = ""
    IOC = "ioc"
    FOK = "fok"
    BOC = "boc"


class Phase(StrEnum):
    CLOSED = "closed"
    PRE_TRADING = "pre-trading"
    OPENING_CALL = "opening-call"
    INTRADAY_CALL = "intraday-call"
    CONTINUOUS = "continuous"
    CLOSING_CALL = "closing-call"
    POST_TRADING = "post-trading"
    HALTED = "halted"


CALLS: Final = frozenset({Phase.OPENING_CALL, Phase.INTRADAY_CALL, Phase.CLOSING_CALL})


def price_text(price: int) -> str:
    """The price as a decimal, with no trailing zeros and no exponent."""
    whole, fraction = divmod(abs(price), PRICE_SCALE)
    sign = "-" if price < 0 else ""
    return f"{sign}{whole}.{fraction:04}".rstrip("0").rstrip(".")
