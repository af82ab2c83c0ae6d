"""Commands that leave a new engine with what another carried into a day: prices, orders, halts and limits.

They play a made-up day before, whose rules turn no order away, and enter the orders in its post-trading,
where nothing trades.
"""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, time
from decimal import Decimal

from exchange import clock
from exchange.calendar.periods import ONE_DAY
from exchange.markets.market import Market
from exchange.markets.rules import DEFAULT_RULES
from exchange.markets.values import Percent
from trading.days import start_day, to_micros
from trading.engine import (
    WHOLE_MARKET,
    Amend,
    Command,
    Execution,
    Halt,
    LimitTrader,
    ListSecurity,
    NewOrder,
    ResetPrices,
    SetRates,
    Validity,
    Withdraw,
)
from trading.engine.lifetimes import last_day
from trading.engine.state import Security, State

_ANY_SIZE = Decimal(10**12 - 1)


def can_be_entered(state: State) -> bool:
    """No command makes a half-used peak or a triggered stop without a trade, or a book-or-cancel at night."""
    books = [security.book for security in state.securities.values()]
    return not any(book.triggered for book in books) and not any(
        order.execution is Execution.BOC or order.terms.peak not in (None, order.quantity - order.hidden)
        for book in books
        for order in book.orders.values()
    )


def carried_into(market: Market, state: State, *, needed_until: date) -> Iterator[Command]:
    """`state` is that of a day just started."""
    eve = date.fromisoformat(state.today.date) - ONE_DAY
    rules = replace(
        DEFAULT_RULES[market],
        price_limit=Percent(0),
        longest_validity=0,
        minimum_peak_share=Percent(0),
        minimum_iceberg_value=Decimal(0),
        maximum_value=_ANY_SIZE,
        maximum_quantity=_ANY_SIZE,
    )
    yield (start := start_day(market, eve, rules, seed=0))
    late, night = start.day.schedule.close - 1, to_micros(clock.at(eve, time(23)))
    for isin, security in state.securities.items():
        listing = security.listing
        # The listing price stands in for the last day's average, which a dividend is measured by.
        yield ListSecurity(late, isin, security.marks.last_average, listing.tick, 1, 1, "EUR", listing.ticks)
        yield from _orders(state, security, late, needed_until.isoformat())
    for security in state.securities.values():
        yield from _standing(security, night)
    yield from (Halt(night, WHOLE_MARKET, kind) for kind in state.halts)
    if state.rates:
        yield SetRates(night, state.rates)
    for limit in state.trader_limits.values():
        yield LimitTrader(night, limit.member, limit.trader, limit.maximum_value, limit.maximum_quantity)


def _orders(state: State, security: Security, at: int, needed_until: str) -> Iterator[NewOrder]:
    for order in sorted(security.book.orders.values(), key=lambda order: order.sequence):
        terms, last = order.terms, last_day(order.terms, order.entered, state.today)
        if last < state.today.date:
            continue
        if last <= needed_until:  # entering it anew would lengthen its life (XT 9.3.2)
            terms = replace(terms, validity=Validity.GTD, expires=last)
        whose = (at, security.key, order.id, order.member)
        yield NewOrder(*whose, order.side, order.quantity, order.price, terms=terms, details=order.details)


def _standing(security: Security, at: int) -> Iterator[Command]:
    isin, listing, marks = security.key, security.listing, security.marks
    yield Amend(
        *(at, isin, listing.tick, listing.lot, listing.face_value, listing.currency, listing.ticks),
        *(listing.minimum_peak, listing.minimum_iceberg),
        keep_orders=True,
    )
    yield ResetPrices(
        at, isin, marks.reference, marks.base, marks.own_dynamic, marks.own_static, marks.own_limit
    )
    if security.status.withdrawn:
        yield Withdraw(at, isin, security.status.withdrawn)
    yield from (Halt(at, isin, kind) for kind in security.status.halts)
