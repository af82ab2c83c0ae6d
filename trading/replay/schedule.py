from collections.abc import Iterable, Iterator
from datetime import date
from itertools import chain

from exchange.calendar.periods import ONE_DAY, Calendar
from exchange.markets.market import Market
from exchange.markets.rules import TradingRules
from trading.days import from_micros, start_day
from trading.engine import Command, StartDay


def with_trading_days(
    commands: Iterable[Command], market: Market, rules: TradingRules, seed: int
) -> Iterator[Command]:
    """The commands, with the start of each trading day of the default calendar put in its place."""
    remaining = iter(commands)
    if (first := next(remaining, None)) is None:
        return
    starts = _day_starts(from_micros(first.time).date(), market, rules, seed)
    upcoming = next(starts)
    for command in chain([first], remaining):
        while upcoming.time <= command.time:
            yield upcoming
            upcoming = next(starts)
        yield command


def _day_starts(first: date, market: Market, rules: TradingRules, seed: int) -> Iterator[StartDay]:
    # A file that begins on a day off starts from the trading day before: only a day brings the clauses.
    calendar = Calendar()
    day = calendar.add_trading_days(first + ONE_DAY, -1)
    while True:
        yield start_day(market, day, rules, seed)
        day = calendar.add_trading_days(day, 1)
