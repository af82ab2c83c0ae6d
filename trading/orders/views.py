"""The members' screens, which the market supervisor can watch too."""

from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.errors import Refused
from exchange.web.access import SignedInRequest, requires
from exchange.web.desk import ROWS
from exchange.web.formats import format_number
from exchange.web.forms import ShowRefusals, posted
from exchange.web.grids import grid_page
from exchange.web.live import event_stream
from listings.securities.models import Security, tradable_on
from trading.books import book_of, books_of
from trading.host.client import engine_is_up
from trading.members.models import markets_open_to
from trading.orders import entry, grids
from trading.orders.forms import Ticket
from trading.orders.models import Order, Status, Trade

for_traders = requires(Role.TRADER)
for_watchers = requires(Role.TRADER, Role.MARKET_SUPERVISOR)


def watch_lists(user: User) -> list[dict[str, object]]:
    securities = list(tradable_on(clock.today()))
    return [
        {
            "market": market,
            "up": engine_is_up(market),
            "rows": [(each, books.get(each.isin)) for each in securities if each.market == market],
        }
        for market in markets_open_to(user)
        for books in [books_of(market)]
    ]


def own_activity(request: SignedInRequest) -> dict[str, object]:
    return {
        "open_orders": entry.orders_of(request.user).filter(status=Status.OPEN)[:ROWS],
        "fills": entry.fills_of(request.user)[:10],
    }


@for_watchers
def watch_page(request: SignedInRequest) -> HttpResponseBase:
    return render(request, "trading/watch.html", {"lists": watch_lists(request.user)})


@for_watchers
def ticket_page(request: SignedInRequest, isin: str) -> HttpResponseBase:
    user = request.user
    security = get_object_or_404(Security, market__in=markets_open_to(user), isin=isin)
    if not tradable_on(clock.today()).filter(pk=security.pk).exists():  # old orders and trades link here
        message = _("%(ticker)s is not traded now, so it takes no orders.")
        messages.info(request, message % {"ticker": security.ticker})
        return redirect("security", isin)
    ticket = Ticket(*posted(request), security=security)
    if ticket.is_valid():
        with ShowRefusals(ticket):
            try:
                order, repeated = entry.enter_order(trader=user, security=security, **ticket.cleaned_data)
            except entry.OrderRejected:
                ticket.renew_id()
                raise
            if repeated:
                messages.info(request, _("This ticket was already sent. No second order was entered."))
            messages.success(request, _describe(order))
            return redirect("ticket", isin)
    context = {
        "security": security,
        "ticket": ticket if user.holds(Role.TRADER) else None,
        "up": engine_is_up(security.market),
        "book": book_of(security.market, isin),
        "tape": Trade.objects.filter(security=security).order_by("-pk")[:12],
        "open_orders": entry.orders_of(user).filter(security=security, status=Status.OPEN)[:50],
    }
    return render(request, "trading/ticket.html", context)


@for_traders
@require_POST
def cancel(request: SignedInRequest, pk: int) -> HttpResponseBase:
    order = get_object_or_404(entry.orders_of(request.user), pk=pk)
    try:
        entry.cancel_order(order, trader=request.user)
    except Refused as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, _("The order is cancelled."))
    return redirect("desk") if "desk" in request.POST else redirect("ticket", order.security.isin)


@for_traders
def order_list(request: SignedInRequest) -> HttpResponseBase:
    orders = entry.orders_of(request.user)
    return grid_page(request, orders, title=_("Orders"), grid=grids.OrderGrid, filters=grids.OrderFilters)


@for_traders
def fill_list(request: SignedInRequest) -> HttpResponseBase:
    fills = entry.fills_of(request.user)
    return grid_page(request, fills, title=_("Trades"), grid=grids.FillGrid, filters=grids.FillFilters)


@for_watchers
def member_events(request: SignedInRequest) -> HttpResponseBase:
    return event_stream(*markets_open_to(request.user))


def _describe(order: Order) -> str:
    message = _("Order accepted: %(side)s %(quantity)s at %(price)s. Traded %(filled)s, open %(open)s.")
    return message % {
        "side": order.get_side_display().lower(),
        "quantity": format_number(order.quantity),
        "price": format_number(order.price, order.security.price_places),
        "filled": format_number(order.filled),
        "open": format_number(order.open_quantity),
    }
