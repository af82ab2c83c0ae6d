from datetime import date

from exchange.calendar.models import current_calendar
from exchange.markets.parameters import rules_on


def settlement_day(market: str, trade_day: date) -> date:
    """On the market's usual cycle (XB III 18.3)."""
    return current_calendar().add_trading_days(trade_day, rules_on(market, trade_day).settlement_cycle)
