"""Writes a batch of events into the order, trade and phase tables, in a fixed number of statements."""

from collections.abc import Mapping, Sequence

from exchange.markets.market import Market
from trading.days import from_micros
from trading.engine import Accepted, Deleted, PhaseChanged, Reason, Traded
from trading.journal.journal import Outcome
from trading.orders.models import Fill, Order, PhaseChange, Status, Trade
from trading.prices import from_units

_STATUS_AFTER = {Reason.CANCELLED: Status.CANCELLED, Reason.EXPIRED: Status.EXPIRED}


def project(market: Market, outcomes: Sequence[Outcome], securities: Mapping[str, int]) -> None:
    """`securities` gives the primary key for each ISIN."""
    entered = {
        event.id: _order(market, event, outcome, securities[event.security])
        for outcome in outcomes
        for event in outcome.events
        if isinstance(event, Accepted)
    }
    events = [event for outcome in outcomes for event in outcome.events]
    touched = {event.id for event in events if isinstance(event, Deleted)}
    touched.update(key for event in events if isinstance(event, Traded) for key in (event.buy, event.sell))
    resting = _load(market, list(touched - entered.keys()))
    orders = resting | entered

    trades, fills, phases = [], [], []
    for event in events:
        if isinstance(event, Traded):
            trades.append(trade := _trade(market, event, securities[event.security]))
            for order in (orders[event.buy], orders[event.sell]):
                order.filled += event.quantity
                order.status = Status.FILLED if order.filled == order.quantity else Status.OPEN
                fills.append(Fill(trade=trade, order=order, member_id=order.member_id))
        elif isinstance(event, Deleted):
            orders[event.id].status = _STATUS_AFTER.get(event.reason, Status.DELETED)
            orders[event.id].deletion_reason = event.reason
        elif isinstance(event, PhaseChanged):
            security, time = securities[event.security], from_micros(event.time)
            phases.append(PhaseChange(market=market, security_id=security, time=time, phase=event.phase))

    Order.objects.bulk_create(entered.values())
    Order.objects.bulk_create(  # an upsert, which is many times faster than bulk_update
        resting.values(),
        update_conflicts=True,
        unique_fields=["id"],
        update_fields=["filled", "status", "deletion_reason"],
    )
    Trade.objects.bulk_create(trades)
    Fill.objects.bulk_create(fills)
    PhaseChange.objects.bulk_create(phases)


def _load(market: Market, keys: list[str]) -> dict[str, Order]:
    chunk = 10_000  # the day's expiry can name more orders than a statement takes parameters
    return {
        order.key: order
        for start in range(0, len(keys), chunk)
        for order in Order.objects.filter(market=market, key__in=keys[start : start + chunk])
    }


def _order(market: Market, event: Accepted, outcome: Outcome, security: int) -> Order:
    assert outcome.trader
    return Order(
        market=market,
        key=event.id,
        member_id=int(event.member),
        trader_id=outcome.trader,
        security_id=security,
        side=event.side,
        price=from_units(event.price),
        quantity=event.quantity,
        execution=event.execution,
        entered_at=from_micros(event.time),
    )


def _trade(market: Market, event: Traded, security: int) -> Trade:
    return Trade(
        market=market,
        security_id=security,
        time=from_micros(event.time),
        price=from_units(event.price),
        quantity=event.quantity,
        auction=event.auction,
    )
