"""The members' screens, which the market supervisor can watch too."""

from collections.abc import Iterable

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
from exchange.web.forms import posted
from exchange.web.grids import grid_page
from exchange.web.live import event_stream
from listings.securities.models import Security, tradable_on
from trading.books import book_of, books_of
from trading.host.client import engine_is_up
from trading.members.models import markets_open_to
from trading.orders import entry, grids, wording
from trading.orders.forms import Modification, QuoteForm, Ticket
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
        "open_orders": _worded(entry.orders_of(request.user).filter(status=Status.OPEN)[:ROWS]),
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
    book, ticket = book_of(security.market, isin), None
    if user.holds(Role.TRADER):
        withdrawn = book.controls.withdrawn if book else ()
        ticket = Ticket(*posted(request), security=security, trader=user, withdrawn=withdrawn)
    if ticket is not None and ticket.is_valid():
        with ticket.sending():
            order, repeated = entry.enter_order(trader=user, security=security, **ticket.order())
            if repeated:
                messages.info(request, _("This ticket was already sent. No second order was entered."))
            messages.success(request, wording.acceptance_of(order))
            return redirect("ticket", isin)
    context = {
        "security": security,
        "ticket": ticket,
        "up": engine_is_up(security.market),
        "book": book,
        "supervises": user.holds(Role.MARKET_SUPERVISOR),
        "tape": Trade.objects.filter(security=security).order_by("-pk")[:12],
        "open_orders": _worded(entry.orders_of(user).filter(security=security, status=Status.OPEN)[:50]),
    }
    return render(request, "trading/ticket.html", context)


@for_traders
def quote_page(request: SignedInRequest, isin: str) -> HttpResponseBase:
    security = get_object_or_404(Security, market__in=markets_open_to(request.user), isin=isin)
    form = QuoteForm(*posted(request), security=security, trader=request.user)
    if form.is_valid():
        with form.sending():
            _sides, repeated = entry.enter_quote(trader=request.user, security=security, **form.cleaned_data)
            if repeated:
                messages.info(request, _("This ticket was already sent. No second order was entered."))
            else:
                messages.success(request, _("The quote is accepted. It replaces your firm's last one."))
            return redirect("ticket", isin)
    return render(request, "trading/quote.html", {"security": security, "form": form})


@for_traders
def order_page(request: SignedInRequest, pk: int) -> HttpResponseBase:
    order = get_object_or_404(entry.orders_of(request.user), pk=pk)
    form = Modification(*posted(request), order=order)
    if form.is_valid():
        with form.sending():
            entry.modify_order(order, trader=request.user, **form.changes())
            messages.success(request, _("The order is modified."))
            return redirect("order", pk)
    context = {
        "order": order,
        "facts": wording.facts_of(order),
        "form": form if form.is_bound or (order.open_quantity and not order.is_quote) else None,
    }
    return render(request, "trading/order.html", context)


@for_traders
@require_POST
def cancel(request: SignedInRequest, pk: int) -> HttpResponseBase:
    order = get_object_or_404(entry.orders_of(request.user), pk=pk)
    try:
        order = entry.cancel_order(order, trader=request.user)
    except Refused as refusal:
        messages.error(request, str(refusal))
    else:
        messages.success(request, wording.cancellation_of(order))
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


def _worded(orders: Iterable[Order]) -> list[tuple[Order, str, str]]:
    return [(order, wording.conditions_of(order), wording.state_of(order)) for order in orders]
