"""The conditions of XT 17.4. They stop no deal: the trader is warned, and the operator looks afterwards."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import TypedDict

from django.utils.translation import gettext as _

from exchange.calendar.models import current_calendar
from exchange.errors import Refused
from exchange.markets.parameters import share_rules_on
from exchange.markets.rules import ShareMarketRules
from exchange.web.formats import format_day, format_number
from trading.books import Book
from trading.deals.models import Condition, Deal, DealBreach
from trading.engine import Capacity
from trading.prices import from_units

CLAUSES = {
    Condition.VALUE: "XT 17.4.1",
    Condition.PRICE: "XT 17.4.2.1",
    Condition.SPREAD: "XT 17.4.2.3",
    Condition.SETTLEMENT: "XT 17.4.3",
    Condition.OWN_ACCOUNT: "XT 17.4.4",
}


class Depth(TypedDict):
    price: str
    quantity: int


class Snapshot(TypedDict):
    phase: str
    base_price: str
    price_limit: list[str]  # its two ends, if there is one
    bids: list[Depth]
    asks: list[Depth]


class OutsideConditions(Refused):
    """A warning. The same request goes through once the trader acknowledges it."""

    code = "outside-conditions"

    def __init__(self, breaches: Sequence[DealBreach]) -> None:
        advice = _("You may go ahead, but the deal is then reported to surveillance and may be sanctioned.")
        super().__init__(" ".join([*map(explain, breaches), advice]), clause="XT 17.5")


def snapshot(book: Book) -> Snapshot:
    """The book as members saw it, which is all that a trader can be held to."""
    return Snapshot(
        phase=book.phase.value,
        base_price=str(from_units(book.controls.base_price)),
        price_limit=[str(from_units(end)) for end in book.controls.price_limit or ()],
        bids=[Depth(price=str(level.price), quantity=level.quantity) for level in book.bids],
        asks=[Depth(price=str(level.price), quantity=level.quantity) for level in book.asks],
    )


def breaches_of(deal: Deal, book: Snapshot, other_capacity: str | None = None) -> list[DealBreach]:
    """Not saved. The other side's capacity is known only when it confirms."""
    rules = share_rules_on(deal.market, deal.day)
    found = list(_of_size_and_settlement(deal, rules))
    if not deal.exemption:
        found += _of_price(deal, book, rules)
    if other_capacity and is_with_itself(deal, [deal.capacity, other_capacity]):
        found.append(_breach(deal, Condition.OWN_ACCOUNT))
    return found


def is_with_itself(deal: Deal, capacities: Sequence[str]) -> bool:
    return deal.member_id == deal.other_member_id and Capacity.AGENT not in capacities


def explain(breach: DealBreach) -> str:
    condition = Condition(breach.condition)
    sentence = {
        Condition.VALUE: _("Its value is below %(low)s %(currency)s (%(clause)s)."),
        Condition.PRICE: _("Its price is outside %(low)s to %(high)s, around the base price (%(clause)s)."),
        Condition.SPREAD: _(
            "Its price is outside %(low)s to %(high)s, the spread for its size (%(clause)s)."
        ),
        Condition.SETTLEMENT: _("It does not settle between %(low)s and %(high)s (%(clause)s)."),
        Condition.OWN_ACCOUNT: _("One member is on both sides for its own account (%(clause)s)."),
    }[condition]
    limits = [
        format_day(date.fromisoformat(each)) if condition is Condition.SETTLEMENT else format_number(each)
        for each in breach.limits
    ]
    about = {"clause": CLAUSES[condition], "currency": breach.deal.security.currency}
    return sentence % (about | dict(zip(["low", "high"], limits, strict=False)))


def _of_size_and_settlement(deal: Deal, rules: ShareMarketRules) -> Iterator[DealBreach]:
    if deal.value < (least := rules.least_deal(deal.security.currency)):
        yield _breach(deal, Condition.VALUE, least)
    calendar = current_calendar()
    first = calendar.add_trading_days(deal.day, rules.earliest_deal_settlement)
    last = calendar.add_trading_days(deal.day, rules.latest_deal_settlement)
    if not first <= deal.settles_on <= last:
        yield _breach(deal, Condition.SETTLEMENT, first, last)


def _of_price(deal: Deal, book: Snapshot, rules: ShareMarketRules) -> Iterator[DealBreach]:
    base = Decimal(book["base_price"])
    width = base * rules.deal_price_range / 100
    low, high = base - width, base + width
    if book["price_limit"]:
        lowest, highest = map(Decimal, book["price_limit"])
        low, high = max(low, lowest), min(high, highest)
    if not low <= deal.price <= high:
        yield _breach(deal, Condition.PRICE, low, high)

    bid, ask = _worth(book["bids"], deal.quantity), _worth(book["asks"], deal.quantity)
    # In a call the book may be crossed, and then it has no spread.
    if bid and ask and bid <= ask and not bid <= deal.value <= ask:
        yield _breach(deal, Condition.SPREAD, *(round(each / deal.quantity, 6) for each in (bid, ask)))


def _worth(levels: Sequence[Depth], quantity: int) -> Decimal | None:
    """Of the best pieces on one side, if it has that many."""
    total = Decimal(0)
    for level in levels:
        taken = min(quantity, level["quantity"])
        total, quantity = total + Decimal(level["price"]) * taken, quantity - taken
    return None if quantity else total


def _breach(deal: Deal, condition: Condition, *limits: Decimal | date) -> DealBreach:
    return DealBreach(deal=deal, condition=condition, limits=[str(each) for each in limits])
