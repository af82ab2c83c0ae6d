"""The commands and events that nearly all traffic consists of. `commands` and `events` have the others.

They stand apart to be compiled. mypyc compiles only an `__init__` that is written out, and keeps no more
of an annotation than its class, so `codec` could not convert an optional or a tuple field here.
"""

from dataclasses import dataclass

from trading.engine.reasons import Reason
from trading.engine.terms import NO_DETAILS, PLAIN, Details, Execution, Side, Terms


@dataclass(slots=True)
class NewOrder:
    """`Accepted`, then matching. A stop order, or one outside its phases, meets nothing yet."""

    time: int
    security: str
    id: str
    member: str
    side: Side
    quantity: int
    price: int | None  # None for a market or market-to-limit order
    execution: Execution = Execution.NONE
    terms: Terms = PLAIN
    details: Details = NO_DETAILS
    confirmed: bool = True  # XB III 5.1.4


@dataclass(slots=True)
class CancelOrder:
    """`Deleted`, or in a freeze `CancelPending`. The id of a quote, or of one side, cancels both sides.

    Like a modification, it may uncross the book and so end an extended interruption (XB III 16.26).
    """

    time: int
    security: str
    id: str
    member: str


@dataclass(slots=True, init=False)
class Accepted:
    time: int
    security: str
    id: str
    member: str
    side: Side
    quantity: int
    price: int | None
    execution: Execution = Execution.NONE
    terms: Terms = PLAIN  # as asked; for a side of a quote, Terms(persistent=False, quote=its id)
    details: Details = NO_DETAILS

    def __init__(
        self,
        time: int,
        security: str,
        id: str,
        member: str,
        side: Side,
        quantity: int,
        price: int | None,
        execution: Execution = Execution.NONE,
        terms: Terms = PLAIN,
        details: Details = NO_DETAILS,
    ) -> None:
        self.time = time
        self.security = security
        self.id = id
        self.member = member
        self.side = side
        self.quantity = quantity
        self.price = price
        self.execution = execution
        self.terms = terms
        self.details = details


@dataclass(slots=True, init=False)
class Traded:
    time: int
    security: str
    price: int
    quantity: int
    buy: str
    sell: str
    auction: bool = False  # balancing and trade-at-close are not auctions

    def __init__(
        self, time: int, security: str, price: int, quantity: int, buy: str, sell: str, auction: bool = False
    ) -> None:
        self.time = time
        self.security = security
        self.price = price
        self.quantity = quantity
        self.buy = buy
        self.sell = sell
        self.auction = auction


@dataclass(slots=True, init=False)
class Deleted:
    time: int
    security: str
    id: str
    quantity: int  # what was still open
    reason: Reason

    def __init__(self, time: int, security: str, id: str, quantity: int, reason: Reason) -> None:
        self.time = time
        self.security = security
        self.id = id
        self.quantity = quantity
        self.reason = reason
