"""The rates at which orders are valued in euros (XB III 5.1.5).

The central bank fixes a day's rate after the opening, so the latest one entered counts. An old rate serves
a limit on size better than a market that takes no orders; staff are warned of it.
"""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from exchange.calendar.periods import ONE_DAY
from exchange.rates.lookup import fixing_day
from exchange.rates.models import HUF, ExchangeRate
from listings.securities.models import tradable_on
from trading.prices import to_rate

EUR = "EUR"


@dataclass(frozen=True)
class Gap:
    currency: str
    latest: date | None  # none: orders that need this rate are rejected


def euro_rates(currencies: Collection[str], day: date) -> dict[str, int]:
    """For `SetRates`. A currency that has never had a rate is left out."""
    forints = {name: found.rate for name in _needed(currencies) if (found := _latest(name, day))}
    if EUR not in forints:
        return {}
    forints[HUF] = Decimal(1)
    return {
        name: to_rate(forints[EUR] / forints[name])
        for name in sorted(currencies)
        if name in forints and name != EUR
    }


def gaps(day: date) -> list[Gap]:
    """The rates that trading needs, and that are older than the working day before."""
    currencies = set(tradable_on(day).values_list("currency", flat=True))
    latest = {name: _latest(name, day) for name in _needed(currencies)}
    return [
        Gap(name, found.day if found else None)
        for name, found in latest.items()
        if not found or found.day < fixing_day(day - ONE_DAY)
    ]


def _needed(currencies: Collection[str]) -> list[str]:
    """Every rate is in forints, so any currency but the euro needs the euro's too."""
    foreign = set(currencies) - {EUR}
    return sorted({EUR, *foreign} - {HUF}) if foreign else []


def _latest(currency: str, day: date) -> ExchangeRate | None:
    return ExchangeRate.objects.filter(currency=currency, day__lte=day).first()
