"""Cancelling a member's orders at its request, once it has given its agreed password (XB III 4.4, 4.5)."""

import django_filters
import django_tables2 as tables
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_variables

from exchange.accounts.models import Firm, User
from exchange.markets.market import Market
from exchange.web.grids import Grid, MomentColumn, NumberColumn, SearchFilter
from trading.members import rights
from trading.members.models import Membership
from trading.orders import mass
from trading.orders.models import Order, Status
from trading.supervision.warrants import Warrant


def members() -> QuerySet[Firm]:
    return Firm.objects.filter(pk__in=Membership.objects.current().values("firm")).order_by("name")


def open_orders(member: Firm) -> QuerySet[Order]:
    orders = Order.objects.filter(member=member, status=Status.OPEN)
    return orders.select_related("security", "trader").order_by("-pk")


@sensitive_variables("password")
def cancel_order(order: Order, warrant: Warrant, *, password: str) -> int:
    rights.check_password(order.member, password, by=warrant.by)
    mass.cancel_for_member(order, by=warrant.by, reason=warrant.reason)
    return 1


@sensitive_variables("password")
def cancel_orders(
    member: Firm, warrant: Warrant, *, password: str, market: str, trader: User | None, client: str
) -> int:
    rights.check_password(member, password, by=warrant.by)
    return mass.delete_orders(
        by=warrant.by,
        member=member,
        market=market or None,
        trader=trader,
        client=client or None,
        reason=warrant.reason,
        request_id=warrant.request_id and f"staff/{warrant.by.pk}/{warrant.request_id}",
    )


class OpenOrderGrid(Grid):
    entered_at = MomentColumn(_("Entered"))
    ticker = tables.Column(_("Security"), accessor="security__ticker")
    side = tables.Column(_("Side"))
    open_quantity = NumberColumn(_("Quantity"), orderable=False)
    price = NumberColumn(_("Price"), places=lambda order: order.security.price_places)
    trader = tables.Column(_("Trader"), accessor="trader__name")
    client = tables.Column(_("Client"))
    client_order_id = tables.Column(_("Order"), order_by="key")
    cancel = tables.Column(_("Action"), accessor="pk", orderable=False, exclude_from_export=True)

    def render_cancel(self, record: Order) -> str:
        if record.cancel_pending:
            return str(_("Marked for cancellation"))
        url = reverse("cancel-order-for-member", args=[record.pk])
        return format_html('<a class="button small nowrap" href="{}">{}</a>', url, _("Cancel the order"))


class OpenOrderFilters(django_filters.FilterSet):
    q = SearchFilter("security__ticker", "security__isin", "key", "trader__name", "client")
    market = django_filters.ChoiceFilter(label=_("Market"), choices=Market.choices)
