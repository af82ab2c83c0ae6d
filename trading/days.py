"""Turns dates, times and a market's rules into what the engine understands. Needs no database."""

from datetime import UTC, date, datetime, time, timedelta

from exchange.calendar.periods import BUDAPEST
from exchange.markets.market import Market
from exchange.markets.rules import TradingRules
from trading.engine import StartDay
from trading.engine.day import MarketModel, Schedule, TradingDay
from trading.prices import to_basis_points, to_units
from trading.rulebooks import CLAUSES, STRATEGIES

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MICROSECOND = timedelta(microseconds=1)
_SECOND = 1_000_000
_MINUTE = 60 * _SECOND


def to_micros(moment: datetime) -> int:
    """Microseconds since the epoch. The moment must carry its time zone."""
    return (moment - _EPOCH) // _MICROSECOND


def from_micros(micros: int) -> datetime:
    return (_EPOCH + micros * _MICROSECOND).astimezone(BUDAPEST)


def start_day(market: Market, day: date, rules: TradingRules, seed: int) -> StartDay:
    midnight = _at(day + timedelta(days=1), time.min)
    today = TradingDay(day.isoformat(), schedule_of(day, rules), _model(market, rules), seed, midnight)
    return StartDay(_at(day, time.min), today)


def schedule_of(day: date, rules: TradingRules) -> Schedule:
    closing_auction, close = _at(day, rules.closing_auction), _at(day, rules.close)
    return Schedule(
        pre_trading=_at(day, rules.pre_trading),
        opening_call=_at(day, rules.opening_call),
        continuous=_at(day, rules.continuous),
        closing_call=_at(day, rules.closing_call),
        closing_auction=closing_auction,
        post_trading=min(closing_auction + rules.trade_at_close * _MINUTE, close),
        close=close,
        random_end=rules.random_end * _SECOND,
    )


def _at(day: date, moment: time) -> int:
    return to_micros(datetime.combine(day, moment, BUDAPEST))


def _model(market: Market, rules: TradingRules) -> MarketModel:
    return MarketModel(
        strategies=STRATEGIES[market],
        dynamic_corridor=to_basis_points(rules.dynamic_corridor),
        static_corridor=to_basis_points(rules.static_corridor),
        extended_corridor=rules.extended_corridor,
        price_limit=to_basis_points(rules.price_limit),
        maximum_quantity=int(rules.maximum_quantity),
        maximum_value=to_units(rules.maximum_value),
        minimum_peak_share=to_basis_points(rules.minimum_peak_share),
        minimum_iceberg_value=to_units(rules.minimum_iceberg_value),
        minimum_dividend_share=to_basis_points(rules.minimum_dividend_share),
        longest_validity=rules.longest_validity,
        volatility_call=rules.volatility_call * _MINUTE,
        auction_extension=rules.auction_extension * _MINUTE,
        balancing=rules.balancing * _MINUTE,
        reopening_pre_trading=rules.reopening_pre_trading * _MINUTE,
        reopening_call=rules.reopening_call * _MINUTE,
        clauses=CLAUSES[market],
    )
