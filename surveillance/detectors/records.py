"""Reads from the dated records what the detectors need besides the day's journal."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, time, timedelta
from itertools import groupby
from operator import itemgetter

from exchange import clock
from exchange.markets.market import Market
from listings.disclosures.categories import ACCOUNTS, Category
from listings.disclosures.models import Disclosure
from listings.securities.models import Security
from surveillance.detectors import ahead, unusual
from surveillance.detectors.tape import Account, Close, Match, News, Records, Ticket, account_of
from trading.closing.models import OfficialPrice
from trading.days import from_micros, to_micros
from trading.engine import Side
from trading.engine.codec import from_fields
from trading.engine.day import Schedule
from trading.journal.models import StoredDay
from trading.orders.models import Fill, Trade, TradeKind, TradeSet
from trading.prices import to_units
from trading.shortcodes.models import IdentifierKind, ShortCode

PRICE_SENSITIVE = (Category.INSIDE_INFORMATION, Category.MISSED_PAYMENT, Category.CHANGE_OF_RIGHTS, *ACCOUNTS)
OLDEST_PRICE = timedelta(days=180)


def records_of(market: Market, day: date, looks: ahead.Thresholds) -> Records:
    trades = Trade.objects.filter(market=market, kind=TradeKind.BOOK)
    cancelled = _matches(trades.of_day(day).exclude(cancelled_at=None))
    codes = ShortCode.objects.filter(valid_from__lte=day, corrected_at=None).order_by("valid_from")
    rows = codes.values_list("member_id", "code", "kind", "identifier").iterator()
    mapped = {Account(str(member), code): (kind, identifier) for member, code, kind, identifier in rows}
    persons, pools = (
        (IdentifierKind.LEI, IdentifierKind.NATIONAL_ID),
        (IdentifierKind.AGGR, IdentifierKind.PNAL),
    )
    return Records(
        cancelled=[(m.sequence, m.sides[Side.BUY].id, m.sides[Side.SELL].id, m.quantity) for m in cancelled],
        closes=_closes(market, day),
        news=list(_news(market, day, looks, trades.standing())),
        owners={account: identifier for account, (kind, identifier) in mapped.items() if kind in persons},
        pooled=frozenset(account for account, (kind, _) in mapped.items() if kind in pools),
    )


def _closes(market: Market, day: date) -> dict[str, list[Close]]:
    prices = OfficialPrice.objects.filter(
        end__market=market, end__day__lt=day, end__day__gte=day - OLDEST_PRICE
    )
    closes = defaultdict(list)
    for isin, close, volume in prices.order_by("end__day").values_list("security__isin", "close", "volume"):
        closes[isin].append(Close(to_units(close), volume))
    return {isin: each[-unusual.DAYS :] for isin, each in closes.items()}


def _news(market: Market, day: date, looks: ahead.Thresholds, trades: TradeSet) -> Iterator[News]:
    """The day's, and that of earlier days which no trade has followed yet.

    What is published after a closing call begins belongs to the next day, whose prices first show it.
    """
    stored = StoredDay.objects.filter(market=market, day__lte=day).order_by("-day")
    days = list(stored.values_list("day", "hours")[: looks.days_waited + looks.days_back + 1])[::-1]
    if not days:
        return
    starts = [clock.at(each, time.min) for each, _ in days]
    calls = [from_micros(from_fields(Schedule, hours).closing_call) for _, hours in days]
    too_old = calls[: -looks.days_waited - 1]
    published = Disclosure.objects.filter(
        category__in=PRICE_SENSITIVE,
        corrects=None,
        published_at__gte=too_old[-1] if too_old else starts[0],
        published_at__lt=calls[-1],
    )
    for item in published.order_by("published_at", "pk").prefetch_related("securities"):
        moment, is_bad = item.published_at, item.category == Category.MISSED_PAYMENT
        its_day = bisect_right(calls, moment)
        if is_bad and its_day < len(days) - 1:
            continue
        past = trades.filter(time__gte=starts[max(its_day - looks.days_back, 0)], time__lt=starts[-1])
        for security in item.securities.all() or Security.objects.filter(issuer=item.issuer_id):
            ours = past.filter(security=security)
            if security.market == market and not ours.filter(time__gte=max(moment, starts[its_day])).exists():
                earlier = list(_matches(ours.filter(time__lt=moment)))
                yield News(
                    item.pk, security.isin, to_micros(moment), earlier, is_bad, item.get_absolute_url()
                )


def _matches(trades: TradeSet) -> Iterator[Match]:
    fills = Fill.objects.filter(trade__in=trades).order_by("trade_id", "side")
    rows = fills.values_list(
        *("trade_id", "trade__time", "trade__sequence", "trade__security__isin", "trade__price"),
        *("trade__quantity", "side", "order__key", "member_id", "capacity", "client"),
    )
    for (_, moment, sequence, isin, price, quantity), sides in groupby(rows.iterator(), itemgetter(slice(6))):
        tickets = {
            Side(side): Ticket(key, account_of(str(member), capacity, client))
            for *_, side, key, member, capacity, client in sides
        }
        yield Match(to_micros(moment), sequence, isin, to_units(price), quantity, tickets)
