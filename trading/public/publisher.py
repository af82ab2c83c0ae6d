"""Copies trades and phases to the public tables once their delay has passed (XB III 20.2)."""

from datetime import date, datetime, timedelta
from functools import cache
from itertools import takewhile
from typing import TypeVar

from django.db import transaction

from exchange import clock
from exchange.markets.market import Market
from exchange.markets.parameters import rules_on
from exchange.web.live import PUBLIC, nudge
from trading.orders.models import PhaseChange, Trade
from trading.prices import to_units
from trading.public.models import DailyPrice, PublicQuote, PublicTrade, Release

BATCH = 2000

Row = TypeVar("Row", Trade, PhaseChange)


def publish_due() -> None:
    now = clock.now()
    for market in Market:
        # Look before locking: on SQLite every transaction makes the engine wait.
        while any(_due(Release.objects.filter(market=market).first() or Release(market=market), now, 1)):
            _release(market, now)
            nudge(PUBLIC)


def _due(release: Release, now: datetime, limit: int) -> tuple[list[Trade], list[PhaseChange]]:
    @cache
    def delay_on(day: date) -> timedelta:
        return timedelta(minutes=rules_on(release.market, day).publication_delay)

    def after(model: type[Row], last: int) -> list[Row]:
        # A market has one writer, so its rows are numbered in the order of their time and of their commit.
        rows = model.objects.filter(market=release.market, pk__gt=last).order_by("pk")[:limit]
        return list(takewhile(lambda row: row.time + delay_on(clock.day_of(row.time)) <= now, rows))

    return after(Trade, release.last_trade), after(PhaseChange, release.last_phase_change)


@transaction.atomic
def _release(market: Market, now: datetime) -> None:
    release, _ = Release.objects.select_for_update().get_or_create(market=market)
    trades, phase_changes = _due(release, now, BATCH)
    securities = {row.security_id for row in trades} | {row.security_id for row in phase_changes}
    quotes = {pk: PublicQuote(security_id=pk) for pk in securities} | PublicQuote.objects.in_bulk(securities)
    for change in phase_changes:
        quotes[change.security_id].phase = change.phase
        release.last_phase_change = change.pk
    for trade in trades:
        quote = quotes[trade.security_id]
        if quote.time and clock.day_of(quote.time) != clock.day_of(trade.time):
            quote.previous_close = quote.price
        quote.price, quote.time = trade.price, trade.time
        release.last_trade = trade.pk
    for quote in quotes.values():
        quote.save()
    _add_to_daily_prices(trades)
    PublicTrade.objects.bulk_create(
        PublicTrade(
            security_id=each.security_id,
            time=each.time,
            price=each.price,
            quantity=each.quantity,
            auction=each.auction,
        )
        for each in trades
    )
    release.save()


def _add_to_daily_prices(trades: list[Trade]) -> None:
    by_day: dict[tuple[int, date], list[Trade]] = {}
    for trade in trades:
        by_day.setdefault((trade.security_id, clock.day_of(trade.time)), []).append(trade)
    for (security, day), dealt in by_day.items():
        prices = [trade.price for trade in dealt]
        first = dict.fromkeys(["open", "high", "low", "close"], prices[0])
        daily, _ = DailyPrice.objects.get_or_create(security_id=security, day=day, defaults=first)
        daily.high, daily.low, daily.close = max(daily.high, *prices), min(daily.low, *prices), prices[-1]
        daily.volume += sum(trade.quantity for trade in dealt)
        weighted = sum(to_units(trade.price) * trade.quantity for trade in dealt)
        daily.weighted_sum = str(int(daily.weighted_sum) + weighted)
        daily.trades += len(dealt)
        daily.save()
