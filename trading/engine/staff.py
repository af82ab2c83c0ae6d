"""The commands of market supervision (XB III 5.1.3, 6.7, 15.3.26, 18.2, 19)."""

from dataclasses import astuple
from itertools import pairwise
from typing import assert_never

from trading.engine import commands as cmd
from trading.engine import deletion, standing
from trading.engine import events as ev
from trading.engine.auction_price import auction_table
from trading.engine.changes import record
from trading.engine.day import Schedule
from trading.engine.events import Event
from trading.engine.execution import wake_stops
from trading.engine.limits import Fault
from trading.engine.marks import Marks
from trading.engine.orders import end_extension_if_uncrossed
from trading.engine.reasons import Reason
from trading.engine.state import Security, State
from trading.engine.terms import HIGHEST_PRICE, WHOLE, WHOLE_MARKET, Ground, Phase, price_text
from trading.engine.timers import finish_call


def handle(state: State, command: cmd.SecurityCommand | cmd.MarketCommand, events: list[Event]) -> None:
    key = (
        WHOLE_MARKET
        if isinstance(command, cmd.ChangeHours | cmd.SetRates | cmd.LimitTrader)
        else command.security
    )
    if not isinstance(command, cmd.SecurityCommand):
        fault = _to_market(state, command, events)
    elif (security := state.securities.get(key)) is None:
        fault = Reason.UNKNOWN_SECURITY, ""
    elif (fault := _to_security(state, security, command, events)) is None:
        end_extension_if_uncrossed(state, security, events)
        wake_stops(state, security, events)
    if fault is not None:
        events.append(state.rejection(key, "", *fault))


def _to_market(state: State, command: cmd.MarketCommand, events: list[Event]) -> Fault:
    event: Event
    match command:
        case cmd.ListSecurity():
            return standing.list_security(state, command, events)
        case cmd.Halt() | cmd.Resume():
            return standing.halt_or_resume(state, command, events)
        case cmd.DeleteOrders():
            return deletion.delete_orders(state, command, events)
        case cmd.ChangeHours():
            fault, event = (
                _hours_fault(state, command.schedule),
                ev.HoursChanged(state.time, command.schedule),
            )
        case cmd.SetRates():
            fault, event = _positive(*command.rates.values()), ev.RatesSet(state.time, command.rates)
        case cmd.LimitTrader():
            limits = (command.maximum_value, command.maximum_quantity)
            fault, event = (
                _positive(*limits),
                ev.TraderLimited(state.time, command.member, command.trader, *limits),
            )
        case _:
            assert_never(command)
    if fault is None:
        record(state, event, events)
    return fault


def _to_security(
    state: State, security: Security, command: cmd.SecurityCommand, events: list[Event]
) -> Fault:
    match command:
        case cmd.Amend():
            return standing.amend(state, security, command, events)
        case cmd.Withdraw():
            standing.withdraw(state, security, command, events)
        case cmd.Delist():
            standing.delist(state, security, events)
        case cmd.Freeze() | cmd.Release():
            return _freeze_or_release(state, security, command, events)
        case cmd.ScheduleAuction():
            return _schedule_auction(state, security, command, events)
        case cmd.ResetPrices():
            return _reset_prices(state, security, command, events)
        case cmd.LiftLimit():
            limits = (command.maximum_value, command.maximum_quantity)
            if fault := _positive(*limits):
                return fault
            record(
                state,
                ev.LimitLifted(state.time, security.key, command.member, command.until, *limits),
                events,
            )
        case _:
            assert_never(command)
    return None


def _positive(*values: int | None, of: str = "") -> Fault:
    return (Reason.INVALID_VALUE, of) if any(value is not None and value <= 0 for value in values) else None


def _hours_fault(state: State, new: Schedule) -> Fault:
    if state.day is None:
        return Reason.MARKET_CLOSED, ""
    old = state.day.schedule
    before, after = astuple(old)[:-1], astuple(new)[:-1]
    if (
        new.random_end != old.random_end
        or not new.pre_trading < new.close <= state.day.midnight
        or any(later < earlier for earlier, later in pairwise(after))
        or any(
            was != now and (was <= state.time or now < state.time)
            for was, now in zip(before, after, strict=True)
        )
    ):
        return Reason.INVALID_HOURS, ""
    return (Reason.EXTENSION_WITHOUT_HALT, "") if new.close > old.close and not state.may_extend else None


def _freeze_or_release(
    state: State, security: Security, command: cmd.Freeze | cmd.Release, events: list[Event]
) -> Fault:
    if security.status.phase is not Phase.EXTENDED_VOLATILITY:
        return Reason.NOT_EXTENDED, ""
    if isinstance(command, cmd.Release):
        record(state, ev.Released(state.time, security.key), events)
        finish_call(state, security, auction_table(state, security), events)
    elif security.status.frozen:
        return Reason.FROZEN, ""
    else:
        record(state, ev.Frozen(state.time, security.key), events)
    return None


def _schedule_auction(
    state: State, security: Security, call: cmd.ScheduleAuction, events: list[Event]
) -> Fault:
    if state.day is None:
        return Reason.MARKET_CLOSED, ""
    schedule = state.day.schedule
    fits = max(state.time, schedule.continuous) <= call.start < call.end < schedule.closing_call
    if not fits or any(start < call.end and call.start < end for start, end in security.auctions):
        return Reason.INVALID_AUCTION_TIME, ""
    record(state, ev.AuctionScheduled(state.time, security.key, call.start, call.end), events)
    return None


def _reset_prices(state: State, security: Security, reset: cmd.ResetPrices, events: list[Event]) -> Fault:
    prices = (reset.reference_price, reset.base_price)
    corridors = (reset.dynamic_corridor, reset.static_corridor)
    status, marks = security.status, security.marks
    if status.phase not in (Phase.CLOSED, Phase.HALTED):
        limit_alone = all(each is None for each in prices + corridors)
        return Reason.RESET_WHILE_TRADING, "price_limit" if limit_alone else ""
    if reset.ground is Ground.DIVIDEND and state.day is not None:  # XT 6.4
        # After the close, the day just ended is the one before the adjustment counts.
        average = (marks.average if status.phase is Phase.CLOSED else None) or marks.last_average
        if reset.dividend <= (least := average * state.day.model.minimum_dividend_share // WHOLE):
            return Reason.DIVIDEND_TOO_SMALL, price_text(least)
    if fault := _positive(*prices, *(share or None for share in (*corridors, reset.price_limit)), of="reset"):
        return fault
    if any(price is not None and price > HIGHEST_PRICE for price in prices):
        return Reason.PRICE_TOO_LARGE, price_text(HIGHEST_PRICE)
    event = ev.PricesReset(
        state.time,
        security.key,
        *prices,
        *corridors,
        reset.price_limit,
        reset.ground,
        _next_base(marks, reset),
    )
    record(state, event, events)
    return None


def _next_base(marks: Marks, reset: cmd.ResetPrices) -> int | None:
    """Today's last trade is tomorrow's base: a corporate action moves it with the reference (XT 6.4, 6.8)."""
    if reset.ground is Ground.ORDERLY_TRADING or marks.next_base == marks.base:
        return None
    if reset.reference_price is None or reset.base_price is None:
        return None
    return min(max(marks.next_base * reset.reference_price // marks.reference, 1), HIGHEST_PRICE)
