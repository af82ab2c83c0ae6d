"""Pairing orders into trades: continuously, in an auction, and afterwards at the auction's price."""

from collections.abc import Iterator
from operator import attrgetter
from typing import Final

from trading.engine.auction_table import AuctionTable
from trading.engine.changes import record
from trading.engine.events import AuctionHeld, Deleted, Event, Traded, Triggered
from trading.engine.levels import Ladder, Order
from trading.engine.marks import overshoot
from trading.engine.reasons import Reason
from trading.engine.state import Security, State
from trading.engine.terms import Phase, Side

_BUY: Final = Side.BUY


def match(
    security: Security,
    order_id: str,
    side: Side,
    quantity: int,
    limit: int | None,
    time: int,
    events: list[Event],
) -> tuple[int, bool]:
    """Fills resting orders for an incoming one. Returns what is left, and whether a corridor stopped it."""
    book, marks, ranges = security.book, security.marks, security.ranges
    opposite = book.facing[side]
    reach, reference, stopped = opposite.reach(limit), marks.reference, False
    while quantity and (level := opposite.best) is not None and level.rank <= reach:
        price = level.price or _against_market(opposite, limit, reference)  # XB III 13.6.2
        if stopped := not ranges.low <= price <= ranges.high:  # XB III 16.13
            break
        resting = level.first
        assert resting is not None
        size = min(quantity, resting.quantity - resting.hidden)
        if side is _BUY:
            events.append(Traded(time, security.key, price, size, order_id, resting.id))
        else:
            events.append(Traded(time, security.key, price, size, resting.id, order_id))
        book.fill(resting, size)
        marks.count(price, size)
        quantity -= size
    if marks.reference != reference:
        ranges.centre(marks.reference)  # only now (XB III 16.11)
    return quantity, stopped


def can_fill(security: Security, order: Order, limit: int | None) -> bool:
    """Whether all of it would trade inside the corridors, hidden quantity included (XB III 16.14)."""
    opposite, ranges, wanted = security.book.facing[order.side], security.ranges, order.quantity
    for level in opposite.up_to(limit):
        price = level.price or _against_market(opposite, limit, security.marks.reference)
        if not ranges.low <= price <= ranges.high:
            return False
        wanted -= level.quantity
        if wanted <= 0:
            return True
    return False


def _against_market(resting: Ladder, limit: int | None, reference: int) -> int:
    """XB III 13.6.3 and 13.6.4: the highest against a market buy, the lowest against a market sell."""
    return min([price for price in (reference, resting.best_limit, limit) if price], key=resting.rank)


def run_auction(state: State, security: Security, table: AuctionTable, events: list[Event]) -> None:
    """Pairs the two sides in priority order, all at the auction price (XB III 13.2)."""
    time, key, price = state.time, security.key, table.price
    record(state, AuctionHeld(time, key, price, table.quantity, table.rule, table.clause, table.rows), events)
    buys, sells = (list(executable(security, side, price))[::-1] for side in Side)
    while buys and sells:
        buy, sell = buys[-1], sells[-1]
        size = min(buy.quantity, sell.quantity)
        if size == buy.quantity:
            buys.pop()
        if size == sell.quantity:
            sells.pop()
        events.append(Traded(time, key, price, size, buy.id, sell.id, auction=True))
        security.book.fill_in_place(buy, size)
        security.book.fill_in_place(sell, size)
        security.marks.count(price, size)
    security.ranges.centre(price)
    trigger_stops(state, security, [price], events)


def accepts(side: Side, limit: int | None, price: int) -> bool:
    return limit is None or (price <= limit if side is _BUY else price >= limit)


def executable(security: Security, side: Side, price: int) -> Iterator[Order]:
    """The orders that would trade at an auction's price, in priority order."""
    for level in security.book.ladders[side].up_to(price):
        for order in level:
            bound = order.terms.bound
            if bound is None or (price >= bound if side is _BUY else price <= bound):
                yield order


def has_surplus(security: Security) -> bool:
    return any(next(executable(security, side, security.marks.static), None) for side in Side)


def waiting_at_auction_price(security: Security, side: Side) -> Iterator[Order]:
    """The surplus in balancing, or the flagged orders in trade-at-close by time alone (XB III 15.3)."""
    price = security.marks.static
    if security.status.phase is Phase.BALANCING:
        return executable(security, side, price)
    flagged = [
        order
        for order in security.book.watched.values()
        if order.terms.at_close and order.level and order.side is side and accepts(side, order.price, price)
    ]
    return iter(sorted(flagged, key=attrgetter("sequence")))


def counterparts(security: Security, order: Order) -> list[Order]:
    """As many of those as the order needs."""
    found: list[Order] = []
    takes_part = order.terms.at_close or security.status.phase is Phase.BALANCING
    if takes_part and accepts(order.side, order.price, security.marks.static):
        wanted = order.quantity
        for other in waiting_at_auction_price(security, Side.SELL if order.side is _BUY else _BUY):
            found.append(other)
            wanted -= other.quantity
            if wanted <= 0:
                break
    return found


def trigger_stops(state: State, security: Security, prices: list[int], events: list[Event]) -> None:
    if not prices:
        return
    for order in security.book.stops_reached(min(prices), max(prices)):
        record(state, Triggered(state.time, security.key, order.id), events)
        if order.entered < state.today.date and breaks_price_limit(security, order):  # XT 11.4.2
            delete(state, security, order, Reason.PRICE_LIMIT_BROKEN, events)


def breaks_price_limit(security: Security, order: Order) -> bool:
    return order.price is not None and overshoot(order.side, order.price, security.ranges.limit) is not None


def delete(state: State, security: Security, order: Order, reason: Reason, events: list[Event]) -> None:
    record(state, Deleted(state.time, security.key, order.id, order.quantity, reason), events)
