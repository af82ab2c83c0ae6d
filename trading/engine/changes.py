"""What each event does to the state.

The rules decide, and change the state by recording an event; recovery applies the same events. Nothing here
matches or checks, so no later rule can rewrite a trade. Only continuous matching, an auction's trades and
the routine order and cancellation make their own changes, for speed.
"""

from dataclasses import replace
from typing import Final, assert_never

from trading.engine import events as ev
from trading.engine.book import Book
from trading.engine.events import Event
from trading.engine.levels import Order
from trading.engine.lifetimes import stages
from trading.engine.state import Security, State
from trading.engine.terms import PLAIN, WHOLE_MARKET, Execution, HaltKind, Phase

_WITHIN_A_STAGE: Final = frozenset({Phase.VOLATILITY_CALL, Phase.EXTENDED_VOLATILITY, Phase.BALANCING})
_OtherOrderEvent = ev.Modified | ev.Triggered | ev.Woken | ev.Slept | ev.CancelPending


def record(state: State, event: Event, events: list[Event]) -> None:
    events.append(event)
    apply(state, event)


def apply(state: State, event: Event) -> None:
    """The three that nearly all traffic consists of come first."""
    state.time = event.time
    if isinstance(event, ev.Accepted):
        _accept(state.securities[event.security], event, state.today.date)
    elif isinstance(event, ev.Deleted):
        book = state.securities[event.security].book
        book.remove(book.orders[event.id])
    elif isinstance(event, ev.Traded):
        _trade(state.securities[event.security], event)
    elif isinstance(event, _OtherOrderEvent):
        _change_order(state.securities[event.security], event)
    elif isinstance(event, ev.SecurityEvent):
        _change_security(state, state.securities[event.security], event)
    elif isinstance(event, ev.MarketEvent):
        _change_market(state, event)
    elif isinstance(event, ev.HaltChanged):
        _change_halt(state, event)
    elif isinstance(event, ev.Listed):
        security = state.securities[event.security] = Security(event)
        security.status.opens_today = state.day is not None and event.time < state.day.schedule.pre_trading
        state.refresh(security)


def _trade(security: Security, event: ev.Traded) -> None:
    book = security.book
    fill = book.fill if security.status.phase is Phase.CONTINUOUS else book.fill_in_place
    fill(book.orders[event.buy], event.quantity)
    fill(book.orders[event.sell], event.quantity)
    if event.price != security.marks.reference:
        security.ranges.centre(event.price)
    security.marks.count(event.price, event.quantity)


def _change_order(security: Security, event: _OtherOrderEvent) -> None:
    book = security.book
    match event:
        case ev.Modified():
            _modify(book, book.orders[event.id], event)
        case ev.Triggered():
            order = book.orders[event.id]
            book.unindex(order)
            order.terms = replace(order.terms, stop_price=None)
            order.execution = Execution.IOC if order.price is None else Execution.NONE  # XT 9.1.1.3
            book.triggered[order.id] = order
        case ev.Woken():
            order = book.orders[event.id]
            book.triggered.pop(order.id, None)
            if not event.keeps_priority:
                book.stamp(order)
            book.show(order)
        case ev.Slept():
            book.hide(book.orders[event.id])
        case ev.CancelPending():
            security.pending[event.id] = event.reason
        case _:
            assert_never(event)


def _accept(security: Security, event: ev.Accepted, today: str) -> None:
    """Even an order that trades at once passes through the book: its next events take it out."""
    book, terms = security.book, event.terms
    order = Order(
        event.id, event.member, event.side, event.quantity, event.price, event.execution, terms, today,
        event.details,
    )  # fmt: skip
    security.owners[event.id] = event.member
    if terms is PLAIN and event.execution is not Execution.BOC:
        book.rest(order, book.ladders[event.side])
        return
    if terms.quote:
        security.owners[terms.quote] = event.member
        security.quotes[event.member] = terms.quote
    if terms.peak:
        book.resize(order, order.quantity, terms.peak)
    book.add(order)
    if not terms.stop_price and security.status.stage in stages(terms):
        book.show(order)


def _modify(book: Book, order: Order, event: ev.Modified) -> None:
    moves = order.level is not None and not event.keeps_priority
    shown = event.terms.peak or event.quantity
    if order.id not in book.triggered:
        book.unindex(order)
    elif not event.keeps_priority:
        book.triggered[order.id] = book.triggered.pop(order.id)
    if event.keeps_priority:
        shown = min(shown, order.quantity - order.hidden)
    else:
        book.hide(order)
        book.stamp(order)
    order.price, order.execution, order.terms = event.price, event.execution, event.terms
    book.resize(order, event.quantity, shown)
    book.index(order)
    if moves:
        book.show(order)


def _change_security(state: State, security: Security, event: ev.SecurityEvent) -> None:
    match event:
        case ev.PhaseChanged():
            _change_phase(security, event)
        case ev.AuctionHeld():
            security.marks.static = event.price
        case ev.Frozen() | ev.Released():
            security.status.frozen = isinstance(event, ev.Frozen)
        case ev.AuctionScheduled():
            security.auctions = sorted([*security.auctions, (event.start, event.end)])
        case ev.PricesReset():
            _reset(security, event)
        case ev.LimitLifted():
            security.lifted[event.member] = event
        case ev.Amended():
            security.listing = event.applied_to(security.listing)
        case ev.Withdrawn():
            security.status.withdrawn = event.kinds
        case ev.Delisted():
            security.status.opens_today = False
            del state.securities[security.key]
        case _:
            assert_never(event)
    state.refresh(security)


def _change_phase(security: Security, event: ev.PhaseChanged) -> None:
    status = security.status
    status.phase, status.until = event.phase, event.until
    status.opens_today = status.frozen = False
    if event.phase not in _WITHIN_A_STAGE:
        status.stage = event.phase
    security.pending.clear()
    security.auctions = [
        (start, end)
        for start, end in security.auctions
        if event.time < (start if event.phase is Phase.INTRADAY_CALL else end)
    ]


def _reset(security: Security, event: ev.PricesReset) -> None:
    marks = security.marks
    if event.reference_price is not None:
        marks.reference = marks.static = event.reference_price
    if event.base_price is not None:
        marks.base, marks.next_base = event.base_price, event.next_base_price or event.base_price
    if event.dynamic_corridor is not None:
        marks.own_dynamic = event.dynamic_corridor
    if event.static_corridor is not None:
        marks.own_static = event.static_corridor
    if event.price_limit is not None:
        marks.own_limit = event.price_limit


def _change_market(state: State, event: ev.MarketEvent) -> None:
    match event:
        case ev.DayStarted():
            state.day = event.day
            state.may_extend = HaltKind.TECHNICAL in state.halts
            for security in state.securities.values():
                state.may_extend |= HaltKind.TECHNICAL in security.status.halts
                security.owners = {order.id: order.member for order in security.book.orders.values()}
                security.quotes, security.auctions = {}, []
                security.marks.start_day()
                security.status.opens_today = True
        case ev.HoursChanged():
            state.day = replace(state.today, schedule=event.schedule)
        case ev.RatesSet():
            state.rates = dict(event.rates)
        case ev.TraderLimited():
            state.trader_limits[event.member, event.trader] = event
            return
        case _:
            assert_never(event)
    for security in state.securities.values():
        state.refresh(security)


def _change_halt(state: State, event: ev.HaltChanged) -> None:
    holder = state if event.security == WHOLE_MARKET else state.securities[event.security].status
    holder.halts = tuple(
        kind for kind in HaltKind if (event.halted if kind is event.kind else kind in holder.halts)
    )
    state.may_extend |= event.kind is HaltKind.TECHNICAL
