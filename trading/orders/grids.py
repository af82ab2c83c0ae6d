from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from exchange.markets.market import Market
from exchange.web.grids import Grid, MomentColumn, NumberColumn, SearchFilter
from trading.members.models import member_of
from trading.orders.models import Order, Status, order_key
from trading.orders.wording import conditions_of, state_of


class OrderGrid(Grid):
    entered_at = MomentColumn(_("Entered"))
    ticker = tables.Column(
        _("Security"), accessor="security__ticker", linkify=("ticket", [tables.A("security__isin")])
    )
    side = tables.Column(_("Side"))
    quantity = NumberColumn(_("Quantity"))
    price = NumberColumn(_("Price"), places=lambda order: order.security.price_places)
    conditions = tables.Column(_("Conditions"), empty_values=(), orderable=False)
    filled = NumberColumn(_("Traded"))
    status = tables.Column(_("State"))
    trader = tables.Column(_("Trader"), accessor="trader__name")
    client_order_id = tables.Column(_("Your id"), order_by="key", linkify=("order", [tables.A("pk")]))

    def render_conditions(self, record: Order) -> str:
        return conditions_of(record)

    def render_status(self, record: Order) -> str:
        return state_of(record)


class OrderFilters(django_filters.FilterSet):
    q = SearchFilter("security__ticker", "security__isin", "key")
    market = django_filters.ChoiceFilter(label=_("Market"), choices=Market.choices)
    status = django_filters.ChoiceFilter(label=_("State"), choices=Status.choices)


class ApiOrderFilters(OrderFilters):
    client_order_id = django_filters.CharFilter(method="filter_id")

    def filter_id(self, orders: QuerySet[Order], name: str, value: str) -> QuerySet[Order]:
        request: Any = self.request
        member = member_of(request.user)
        return orders.filter(market__in=Market.values, key=order_key(member.pk, value)) if member else orders


class FillGrid(Grid):
    time = MomentColumn(_("Time"), accessor="trade__time")
    ticker = tables.Column(
        _("Security"),
        accessor="trade__security__ticker",
        linkify=("ticket", [tables.A("trade__security__isin")]),
    )
    side = tables.Column(_("Side"), accessor="order__side")
    quantity = NumberColumn(_("Quantity"), accessor="trade__quantity")
    price = NumberColumn(
        _("Price"), accessor="trade__price", places=lambda fill: fill.trade.security.price_places
    )
    trade = tables.Column(_("Trade"), accessor="trade_id", localize=False)
    order = tables.Column(_("Your order id"), accessor="order__client_order_id", order_by="order__key")


class FillFilters(django_filters.FilterSet):
    q = SearchFilter("trade__security__ticker", "trade__security__isin", "order__key")
    market = django_filters.ChoiceFilter("trade__market", label=_("Market"), choices=Market.choices)
