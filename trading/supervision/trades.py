"""The search of all trades and auctions, and each one's explanation."""

from datetime import date

import django_filters
import django_tables2 as tables
from django.db.models import Exists, OuterRef, QuerySet, Subquery, Sum
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.markets.market import Market
from exchange.web.access import SignedInRequest, requires
from exchange.web.forms import DayField
from exchange.web.grids import Grid, MomentColumn, NumberColumn, SearchFilter, grid_page
from trading.engine import Side
from trading.orders.models import Fill, Trade, TradeSet
from trading.supervision.explanations import explanation_of
from trading.supervision.pricing import EXAMINERS, trades_explained_to


def named_trades(user: User) -> QuerySet[Trade]:
    sides = Fill.objects.filter(trade=OuterRef("pk")).values("member__name")
    return _examined_by(user).annotate(
        buyer=Subquery(sides.filter(side=Side.BUY)), seller=Subquery(sides.filter(side=Side.SELL))
    )


def auctions(user: User) -> QuerySet[Trade]:
    """Each as its first trade, with the `volume` of them all."""
    same = Trade.objects.filter(
        auction=True, **{name: OuterRef(name) for name in ("market", "time", "security", "sequence")}
    )
    return (
        _examined_by(user)
        .filter(~Exists(same.filter(pk__lt=OuterRef("pk"))), auction=True)
        .annotate(volume=Subquery(same.values("security").annotate(sum=Sum("quantity")).values("sum")))
    )


class AuctionFilters(django_filters.FilterSet):
    q = SearchFilter("security__ticker", "security__isin")
    market = django_filters.ChoiceFilter(label=_("Market"), choices=Market.choices)
    day = django_filters.DateFilter(
        label=_("Day"), method="filter_day", widget=DayField.widget, validators=[DayField().validate]
    )

    def filter_day(self, trades: TradeSet, name: str, value: date) -> TradeSet:
        return trades.of_day(value)


class TradeFilters(AuctionFilters):
    member = django_filters.ModelChoiceFilter(
        "fills__member",
        label=_("Member"),
        queryset=Firm.objects.filter(is_investment_firm=True),
        distinct=True,
    )


class AuctionGrid(Grid):
    time = MomentColumn(_("Time"), linkify=("explain-trade", [tables.A("pk")]))
    market = tables.Column(_("Market"))
    ticker = tables.Column(_("Security"), accessor="security__ticker")
    price = NumberColumn(_("Price"), places=lambda trade: trade.security.price_places)
    volume = NumberColumn(_("Quantity"))


class TradeGrid(AuctionGrid):
    volume = NumberColumn(_("Quantity"), accessor="quantity")
    buyer = tables.Column(_("Buyer"))
    seller = tables.Column(_("Seller"))
    auction = tables.Column(_("Made in"))
    id = tables.Column(_("Trade"), localize=False)
    cancelled_at = MomentColumn(_("Cancelled"))

    def render_auction(self, value: bool) -> str:
        return str(_("Auction") if value else _("Order book"))


@requires(*EXAMINERS)
def trade_list(request: SignedInRequest) -> HttpResponseBase:
    return grid_page(
        request,
        named_trades(request.user),
        title=_("All trades"),
        template="supervision/trades.html",
        grid=TradeGrid,
        filters=TradeFilters,
    )


@requires(*EXAMINERS)
def auction_list(request: SignedInRequest) -> HttpResponseBase:
    return grid_page(
        request,
        auctions(request.user),
        title=_("All auctions"),
        template="supervision/trades.html",
        grid=AuctionGrid,
        filters=AuctionFilters,
    )


@requires(*EXAMINERS, Role.TRADER, Role.DROP_COPY)
def explanation_page(request: SignedInRequest, pk: int) -> HttpResponseBase:
    trade = get_object_or_404(trades_explained_to(request.user), pk=pk)
    return render(request, "supervision/explanation.html", {"why": explanation_of(trade, request.user)})


def _examined_by(user: User) -> QuerySet[Trade]:
    return trades_explained_to(user) if user.holds(*EXAMINERS) else Trade.objects.none()
