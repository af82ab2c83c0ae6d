"""Writes a batch of events into the order, trade and phase tables, in a fixed number of statements."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from itertools import chain

from exchange.markets.market import Market
from trading.days import from_micros
from trading.engine import (
    Accepted,
    CancelPending,
    Deleted,
    Event,
    Execution,
    Modified,
    OrderType,
    Phase,
    PhaseChanged,
    Reason,
    Slept,
    Terms,
    Traded,
    Triggered,
    Woken,
)
from trading.engine.lifetimes import stages
from trading.journal.journal import Outcome
from trading.orders.models import DETAILS, Fill, Order, PhaseChange, Status, Trade, Waiting
from trading.prices import from_units

Change = Modified | Deleted | Triggered | Woken | Slept | CancelPending

_STATUS_AFTER = {Reason.CANCELLED: Status.CANCELLED, Reason.EXPIRED: Status.EXPIRED}
_WITHIN_A_STAGE = (Phase.VOLATILITY_CALL, Phase.EXTENDED_VOLATILITY, Phase.BALANCING)
_CHANGING = [
    *("quantity", "price", "execution", "type", "validity", "expires", "restriction", "peak", "stop_price"),
    *("bound", "text", "filled", "status", "waiting", "cancel_pending", "deletion_reason"),
    *("modified_at", "triggered_at"),
]


def project(
    market: Market, outcomes: Sequence[Outcome], securities: Mapping[str, int], *, first: int
) -> None:
    """`securities` gives the primary key for each ISIN, and `first` the first outcome's journal sequence."""
    entered = {
        event.id: _order(market, event, outcome, securities[event.security])
        for outcome in outcomes
        for event in outcome.events
        if isinstance(event, Accepted)
    }
    events = [event for outcome in outcomes for event in outcome.events]
    resting = _load(market, list(set(_touched(events)) - entered.keys()))
    orders = resting | entered

    trades, fills = [], []
    phases: list[PhaseChange] = []
    numbered = ((number, event) for number, each in enumerate(outcomes, first) for event in each.events)
    for sequence, event in numbered:
        if isinstance(event, Accepted):
            if _starts_asleep(event.terms, securities[event.security], phases):
                orders[event.id].waiting = Waiting.PHASE
        elif isinstance(event, Traded):
            trades.append(trade := _trade(market, event, securities[event.security], sequence))
            for order in (orders[event.buy], orders[event.sell]):
                order.filled += event.quantity
                order.status = Status.FILLED if order.filled == order.quantity else Status.OPEN
                order.cancel_pending &= order.status == Status.OPEN
                fills.append(_fill(trade, order))
        elif isinstance(event, Change):
            _change(orders[event.id], event)
        elif isinstance(event, PhaseChanged):
            security, time = securities[event.security], from_micros(event.time)
            phases.append(PhaseChange(market=market, security_id=security, time=time, phase=event.phase))

    Order.objects.bulk_create(entered.values())
    Order.objects.bulk_create(  # an upsert, which is many times faster than bulk_update
        resting.values(), update_conflicts=True, unique_fields=["id"], update_fields=_CHANGING
    )
    Trade.objects.bulk_create(trades)
    Fill.objects.bulk_create(fills)
    PhaseChange.objects.bulk_create(phases)


def _touched(events: Sequence[Event]) -> Iterator[str]:
    for event in events:
        if isinstance(event, Traded):
            yield from (event.buy, event.sell)
        elif isinstance(event, Change):
            yield event.id


def _starts_asleep(terms: Terms, security: int, unsaved: Sequence[PhaseChange]) -> bool:
    """No event says that an order was entered outside its phases (XB III 9.2)."""
    if terms.stop_price or not (terms.restriction or terms.bound):
        return False
    saved = PhaseChange.objects.filter(security=security).exclude(phase__in=_WITHIN_A_STAGE).order_by("-pk")
    changes = chain(reversed(unsaved), saved[:1])
    stage = next(
        each.phase for each in changes if each.security_id == security and each.phase not in _WITHIN_A_STAGE
    )
    return stage not in stages(terms)


def _change(order: Order, event: Change) -> None:
    match event:
        case Modified():
            order.quantity, order.modified_at = order.filled + event.quantity, from_micros(event.time)
            order.price, order.execution = _price(event.price), event.execution
            order.text = event.details.text if event.details else order.text
            _set_terms(order, event.terms)
        case Deleted():
            order.status = _STATUS_AFTER.get(event.reason, Status.DELETED)
            order.deletion_reason, order.waiting, order.cancel_pending = event.reason, "", False
        case Triggered():
            order.waiting, order.triggered_at = Waiting.PHASE, from_micros(event.time)
            order.execution = Execution.IOC if order.type == OrderType.MARKET else order.execution
        case Woken():
            order.waiting = ""
        case Slept():
            order.waiting = Waiting.PHASE
        case CancelPending():
            order.cancel_pending = True


def _load(market: Market, keys: list[str]) -> dict[str, Order]:
    chunk = 10_000  # the day's expiry can name more orders than a statement takes parameters
    return {
        order.key: order
        for start in range(0, len(keys), chunk)
        for order in Order.objects.filter(market=market, key__in=keys[start : start + chunk])
    }


def _order(market: Market, event: Accepted, outcome: Outcome, security: int) -> Order:
    assert outcome.trader
    order = Order(
        market=market,
        key=event.id,
        member_id=int(event.member),
        trader_id=outcome.trader,
        security_id=security,
        side=event.side,
        price=_price(event.price),
        quantity=event.quantity,
        execution=event.execution,
        entered_at=from_micros(event.time),
        at_close=event.terms.at_close,
        persistent=event.terms.persistent,
        is_quote=bool(event.terms.quote),
        waiting=Waiting.TRIGGER if event.terms.stop_price else "",
        **{name: getattr(event.details, name) for name in DETAILS},
    )
    _set_terms(order, event.terms)
    return order


def _set_terms(order: Order, terms: Terms) -> None:
    order.type, order.validity, order.restriction = terms.type, terms.validity, terms.restriction
    order.expires = date.fromisoformat(terms.expires) if terms.expires else None
    order.peak, order.bound = terms.peak, _price(terms.bound)
    order.stop_price = _price(terms.stop_price) or order.stop_price  # a triggered order keeps it on record


def _price(units: int | None) -> Decimal | None:
    return None if units is None else from_units(units)


def _fill(trade: Trade, order: Order) -> Fill:
    inherited = ("member_id", "trader_id", "side", "capacity", "client", "text")
    details = {name: getattr(order, name) for name in inherited}
    return Fill(trade=trade, order=order, own_id=order.client_order_id, **details)


def _trade(market: Market, event: Traded, security: int, sequence: int) -> Trade:
    return Trade(
        market=market,
        security_id=security,
        time=from_micros(event.time),
        price=from_units(event.price),
        quantity=event.quantity,
        auction=event.auction,
        sequence=sequence,
    )
