"""What a ticket may offer now. Specimen orders go through the engine's own checks, so no rule is repeated."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from itertools import product

from django.utils.translation import gettext as _

from exchange.markets.market import Market
from exchange.markets.rules import DEFAULT_RULES
from trading.books import Book
from trading.days import start_day
from trading.engine import Execution, Kind, OrderType, Phase, Restriction, Side, Terms, Validity, explain
from trading.engine.checks import access_fault, order_fault
from trading.engine.events import Listed
from trading.engine.levels import Order
from trading.engine.state import Security, State
from trading.engine.status import Status
from trading.engine.terms import NO_DETAILS, PRICE_SCALE

# The specimens' day and numbers are such that no rule value can refuse them.
_DAY = date(2000, 1, 3)
_PRICE = PRICE_SCALE


@dataclass(frozen=True)
class Offer:
    choices: dict[str, list[str]]  # by the ticket's field: the values that some acceptable order has
    refusal: str  # why the book takes no ordinary order


def offer_in(market: Market, book: Book) -> Offer:
    standing = (market, book.phase, book.frozen, book.controls.withdrawn)
    state, security = _empty_book(*standing)
    fault = access_fault(security)
    rejection = fault and state.rejection(security.key, "", *fault)
    return Offer(_choices(*standing), f"{explain(rejection, _)} ({rejection.clause})" if rejection else "")


@lru_cache(maxsize=256)
def _choices(market: Market, phase: Phase, frozen: bool, withdrawn: tuple[Kind, ...]) -> dict[str, list[str]]:
    state, security = _empty_book(market, phase, frozen, withdrawn)
    accepted = [
        order
        for order in _specimens()
        if not access_fault(security, surplus=order.terms.restriction is Restriction.SURPLUS)
        and not order_fault(state, security, order, NO_DETAILS, confirmed=True)
    ]
    return {
        "type": sorted({order.terms.type.value for order in accepted}),
        "execution": sorted({order.execution.value for order in accepted}),
        "validity": sorted({order.terms.validity.value for order in accepted}),
        "restriction": sorted({order.terms.restriction.value for order in accepted}),
    }


def _empty_book(
    market: Market, phase: Phase, frozen: bool, withdrawn: tuple[Kind, ...]
) -> tuple[State, Security]:
    state, security = State(), Security(Listed(0, "specimen", _PRICE, 1, 1, PRICE_SCALE, "EUR"))
    state.day = start_day(market, _DAY, DEFAULT_RULES[market], seed=0).day
    state.refresh(security)
    security.status = Status(phase, frozen=frozen, withdrawn=withdrawn)
    return state, security


def _specimens() -> Iterator[Order]:
    today = _DAY.isoformat()
    for kind, execution, validity, restriction, stop_price in product(
        OrderType, Execution, Validity, Restriction, (None, _PRICE)
    ):
        expires = today if validity is Validity.GTD else None
        terms = Terms(kind, validity, expires, restriction, stop_price=stop_price)
        yield Order("", "", Side.BUY, 1, _PRICE if kind is OrderType.LIMIT else None, execution, terms, today)
