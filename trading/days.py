"""Turns dates, times and a market's rules into what the engine understands. Needs no database."""

from datetime import UTC, date, datetime, time, timedelta

from exchange.calendar.periods import BUDAPEST
from exchange.markets.market import Market
from exchange.markets.rules import TradingRules
from trading.engine import Reason, StartDay
from trading.engine.day import AuctionRule, IocInCall, MarketModel, Schedule, TradingDay

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MICROSECOND = timedelta(microseconds=1)

_STRATEGIES = {
    Market.XBOND: (AuctionRule.ANY_TICK, IocInCall.DELETE, True),
    Market.XTEND: (AuctionRule.LIMIT_PRICES, IocInCall.REJECT, False),
    Market.BETA: (AuctionRule.LIMIT_PRICES, IocInCall.REJECT, False),
}

_RULEBOOKS = (Market.XBOND, Market.XTEND, Market.BETA)
_CLAUSES = {
    Reason.UNKNOWN_SECURITY: ("XB III 7.2", "XT 7.2", "BT 12.2"),
    Reason.MARKET_CLOSED: ("XB III 15.3.4", "XT 15.3.4", "BT 20.3.4"),
    Reason.HALTED: ("XB III 19.7", "XT 20.7", "BT 5.6"),
    Reason.DUPLICATE_ID: ("XB III 11.1.1", "XT 11.1.1", "BT 16.1.1"),
    Reason.QUANTITY_NOT_POSITIVE: ("XB III 7.2", "XT 7.2", "BT 12.2"),
    Reason.QUANTITY_TOO_LARGE: ("XB III 5.1.6", "XT 5.1.6", "BT 10.1.6"),
    Reason.ODD_LOT: ("XB III 7.2", "XT 7.2", "BT 12.2"),
    Reason.PRICE_NOT_POSITIVE: ("XB III 7.2", "XT 7.2", "BT 12.2"),
    Reason.OFF_TICK: ("XB III 7.2", "XT 7.2", "BT 12.2"),
    Reason.IOC_OUTSIDE_CONTINUOUS: ("XB III 9.3.4.1", "XT 9.1.2.1", "BT 14.1.2.1"),
    # XBond's numbering starts again inside 15.3, so 15.3.12 alone would name two clauses.
    Reason.DAY_ORDER_IN_POST_TRADING: ("XB III 15.3 post-trading", "XT 15.3.61", "BT 20.3.61"),
    Reason.UNKNOWN_ORDER: ("XB III 12", "XT 12", "BT 17"),
    Reason.ORDER_NOT_OPEN: ("XB III 12", "XT 12", "BT 17"),
}


def to_micros(moment: datetime) -> int:
    """Microseconds since the epoch. The moment must carry its time zone."""
    return (moment - _EPOCH) // _MICROSECOND


def from_micros(micros: int) -> datetime:
    return (_EPOCH + micros * _MICROSECOND).astimezone(BUDAPEST)


def start_day(market: Market, day: date, rules: TradingRules, seed: int) -> StartDay:
    def at(moment: time) -> int:
        return to_micros(datetime.combine(day, moment, BUDAPEST))

    schedule = Schedule(
        pre_trading=at(rules.pre_trading),
        opening_call=at(rules.opening_call),
        continuous=at(rules.continuous),
        closing_call=at(rules.closing_call),
        closing_auction=at(rules.closing_auction),
        close=at(rules.close),
        random_end=timedelta(seconds=rules.random_end) // _MICROSECOND,
    )
    auction_rule, ioc_in_call, halt_deletes_all = _STRATEGIES[market]
    column = _RULEBOOKS.index(market)
    model = MarketModel(
        auction_rule=auction_rule,
        ioc_in_call=ioc_in_call,
        maximum_quantity=int(rules.maximum_quantity),
        halt_deletes_all=halt_deletes_all,
        reopening_pre_trading=timedelta(minutes=rules.reopening_pre_trading) // _MICROSECOND,
        reopening_call=timedelta(minutes=rules.reopening_call) // _MICROSECOND,
        clauses={reason.value: row[column] for reason, row in _CLAUSES.items()},
    )
    return StartDay(at(time.min), TradingDay(day.isoformat(), schedule, model, seed))
