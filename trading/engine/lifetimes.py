"""In which phases, and until which day, an order takes part (XB III 9.2, XT 9.2, 9.3)."""

from datetime import date, timedelta
from typing import Final

from trading.engine.day import TradingDay
from trading.engine.terms import SCHEDULED_CALLS, Phase, Restriction, Terms, Validity

_STAGES: Final = {
    Restriction.NONE: frozenset(Phase),
    Restriction.SURPLUS: frozenset(Phase),  # it is rejected outside balancing, and never rests
    Restriction.OPENING: frozenset({Phase.OPENING_CALL}),
    Restriction.INTRADAY: frozenset({Phase.INTRADAY_CALL}),
    Restriction.CLOSING: frozenset({Phase.CLOSING_CALL}),
    Restriction.AUCTIONS: SCHEDULED_CALLS,
    Restriction.MAIN_AUCTIONS: SCHEDULED_CALLS,
    Restriction.MAIN: SCHEDULED_CALLS | {Phase.CONTINUOUS},
}


def stages(terms: Terms) -> frozenset[Phase]:
    return _STAGES[Restriction.CLOSING if terms.bound else terms.restriction]


def last_possible_day(entered: str, today: TradingDay) -> str:
    days = today.model.longest_validity
    return (date.fromisoformat(entered) + timedelta(days - 1) if days else date.max).isoformat()


def last_day(terms: Terms, entered: str, today: TradingDay) -> str:
    if terms.validity is Validity.DAY:
        return today.date
    return terms.expires or last_possible_day(entered, today)
