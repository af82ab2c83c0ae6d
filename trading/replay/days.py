"""The trading days of a replay: from the default calendar, or from the file's own `day` rows."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from datetime import date

from django.utils.translation import gettext as _

from exchange.calendar.periods import ONE_DAY, Calendar
from exchange.errors import Refused
from exchange.markets.market import Market
from exchange.markets.parameters import with_value
from exchange.markets.rules import DEFAULT_RULES, TradingRules
from trading.days import from_micros, start_day
from trading.engine import Command, StartDay

PARAMETERS = tuple(parameter.name for parameter in fields(TradingRules))


@dataclass(frozen=True)
class Days:
    """What the command line says, which overrides what the file does."""

    market: Market
    seed: int | None = None
    settings: Mapping[str, str] = field(default_factory=dict)
    random_end: int | None = None

    def rules(self, recorded: Mapping[str, str]) -> TradingRules:
        rules = DEFAULT_RULES[self.market]
        for name, text in {**recorded, **self.settings}.items():
            if name not in PARAMETERS:
                cause = _("There is no parameter '%(name)s'. Choose from: %(names)s.")
                raise Refused(cause % {"name": name, "names": ", ".join(PARAMETERS)})
            try:
                rules = with_value(rules, name, text)
            except Refused as refusal:
                raise Refused(f"{name}: {refusal}") from None
        if cause_of_conflict := rules.inconsistency():
            raise Refused(str(cause_of_conflict))
        return rules if self.random_end is None else replace(rules, random_end=self.random_end)

    def start(self, day: date, seed: int = 0, recorded: Mapping[str, str] | None = None) -> StartDay:
        return start_day(
            self.market, day, self.rules(recorded or {}), seed if self.seed is None else self.seed
        )


def with_trading_days(commands: Sequence[Command], days: Days) -> Iterable[Command]:
    """Puts the start of each trading day in its place, unless the commands start their own days."""
    if not commands or any(isinstance(command, StartDay) for command in commands):
        return commands
    return _merged(commands, _day_starts(from_micros(commands[0].time).date(), days))


def _merged(commands: Iterable[Command], starts: Iterator[StartDay]) -> Iterator[Command]:
    upcoming = next(starts)
    for command in commands:
        while upcoming.time <= command.time:
            yield upcoming
            upcoming = next(starts)
        yield command


def _day_starts(first: date, days: Days) -> Iterator[StartDay]:
    # A file that begins on a day off starts from the trading day before: only a day brings the clauses.
    calendar = Calendar()
    day = calendar.add_trading_days(first + ONE_DAY, -1)
    while True:
        yield days.start(day)
        day = calendar.add_trading_days(day, 1)
