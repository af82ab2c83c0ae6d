from collections import defaultdict
from datetime import timedelta

import django_filters
import django_tables2 as tables
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from exchange import clock
from exchange.markets.market import Market
from exchange.markets.parameters import rules_on
from exchange.resolutions.models import public_resolutions
from exchange.web.access import public
from exchange.web.grids import Grid, MomentColumn, NumberColumn, SearchFilter, grid_page
from listings.bonds.cash_flows import schedule
from listings.disclosures.models import released
from listings.securities.models import Security
from listings.securities.views import entry_facts
from trading.public.charts import line_through
from trading.public.models import DailyPrice, PublicTrade

DESCRIPTIONS = {
    Market.XBOND: _("Bonds and government securities"),
    Market.XTEND: _("Shares of mid-sized companies"),
    Market.BETA: _("Foreign shares"),
}


class TradeGrid(Grid):
    time = MomentColumn(_("Time"))
    ticker = tables.Column(
        _("Security"), accessor="security__ticker", linkify=("security", [tables.A("security__isin")])
    )
    isin = tables.Column(_("ISIN"), accessor="security__isin")
    market = tables.Column(_("Market"), accessor="security__market")
    price = NumberColumn(_("Price"), places=lambda trade: trade.security.price_places)
    unit = tables.Column(_("Unit"), accessor="security__price_unit", orderable=False)
    quantity = NumberColumn(_("Quantity"))
    auction = tables.BooleanColumn(verbose_name=_("Auction"), yesno="✓,–")
    negotiated = tables.BooleanColumn(verbose_name=_("Negotiated"), yesno="✓,–")
    cancelled = tables.BooleanColumn(verbose_name=pgettext_lazy("trade", "Cancelled"), yesno="✓,–")


class TradeFilters(django_filters.FilterSet):
    q = SearchFilter("security__ticker", "security__isin")
    market = django_filters.ChoiceFilter("security__market", label=_("Market"), choices=Market.choices)


def delays() -> dict[Market, int]:
    return {market: rules_on(market, clock.today()).publication_delay for market in Market}


@public
def overview(request: HttpRequest) -> HttpResponseBase:
    today = clock.today()
    history: dict[int, list[DailyPrice]] = defaultdict(list)
    for daily in DailyPrice.objects.filter(day__gt=today - timedelta(days=31)).order_by("day"):
        history[daily.security_id].append(daily)
    rows = defaultdict(list)
    for security in Security.objects.filter(delisted=False).select_related("quote"):
        days = history[security.pk]
        volume = days[-1].volume if days and days[-1].day == today else None
        rows[security.market].append((security, volume, line_through([daily.close for daily in days])))
    context = {
        "markets": [
            (market, DESCRIPTIONS[market], delay, rows[market]) for market, delay in delays().items()
        ],
        "resolutions": public_resolutions()[:6],
        "disclosures": released()[:6],
    }
    return render(request, "public/overview.html", context)


@public
def security_page(request: HttpRequest, isin: str) -> HttpResponseBase:
    security = get_object_or_404(Security.objects.select_related("issuer", "quote"), isin=isin)
    days = list(security.daily_prices.all()[:60])
    bond = security.bond()
    context = {
        "security": security,
        "facts": entry_facts(security),
        "cash_flows": schedule(bond) if bond and not bond.faults() else [],
        "suspensions": [] if security.delisted else security.suspensions.filter(lifted_at=None),
        "notices": security.notices.select_related("resolution")[:5],
        "delay": delays()[Market(security.market)],
        "trades": security.public_trades.all()[:15],
        "days": days[:15],
        "line": line_through([daily.close for daily in reversed(days)]),
        "first_day": days[-1].day if days else None,
        "disclosures": released(about=security)[:10],
        # A withheld one is about a trade, and would tell that the issuer was a party to it.
        "resolutions": public_resolutions().filter(case__party=security.issuer, withheld_until=None)[:10]
        if security.issuer
        else [],
    }
    return render(request, "public/security.html", context)


@public
def trade_list(request: HttpRequest) -> HttpResponseBase:
    return grid_page(
        request,
        PublicTrade.objects.select_related("security"),
        title=_("Delayed trades"),
        grid=TradeGrid,
        filters=TradeFilters,
        template="public/trades.html",
        delays=delays(),
    )
