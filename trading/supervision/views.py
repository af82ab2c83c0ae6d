from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.debug import sensitive_post_parameters

from exchange import clock
from exchange.accounts.roles import Role
from exchange.markets.market import Market
from exchange.web.access import SignedInRequest, requires
from exchange.web.forms import ShowRefusals, posted
from exchange.web.grids import grid_page
from listings.securities.models import Security, tradable_on
from trading import labels
from trading.books import book_of
from trading.host.client import engine_is_up
from trading.orders.models import Order
from trading.supervision import on_request, standing
from trading.supervision.actions import (
    CANCEL_ORDER,
    CANCEL_ORDERS,
    OF_MARKET,
    OF_SECURITY,
    SEND_NEWS,
    Action,
    Subject,
)
from trading.supervision.console import Console
from trading.supervision.export import order_file_response
from trading.supervision.forms import (
    ActionForm,
    ExportForm,
    MassCancellationForm,
    NewsForm,
    OnRequestForm,
)

for_supervisors = requires(Role.MARKET_SUPERVISOR)


def market_or_404(name: str) -> Market:
    if name not in Market.values:
        raise Http404
    return Market(name)


def security_or_404(isin: str) -> Security:
    return get_object_or_404(tradable_on(clock.today()), isin=isin)


@for_supervisors
def overview(request: SignedInRequest) -> HttpResponseBase:
    context = {"console": Console.now(), "actions": OF_MARKET}
    return render(request, "supervision/overview.html", context)


@for_supervisors
def security_page(request: SignedInRequest, isin: str) -> HttpResponseBase:
    security = security_or_404(isin)
    context: dict[str, object] = {"security": security, "up": engine_is_up(security.market)}
    if book := book_of(security.market, isin):
        now = standing.Standing.of(security, book)
        context |= {
            "book": book,
            "standing": now,
            "halts": [labels.HALTS[kind] for kind in now.halts],
            "withdrawn": [labels.KINDS[kind] for kind in now.withdrawn],
            "actions": {key: OF_SECURITY[key] for key in now.offers(security)},
        }
    return render(request, "supervision/security.html", context)


@for_supervisors
def market_action(request: SignedInRequest, market: str, key: str) -> HttpResponseBase:
    subject = market_or_404(market)
    if key not in OF_MARKET:
        raise Http404
    form = OF_MARKET[key].form(*posted(request), market=subject)
    return _act(request, OF_MARKET[key], subject, form, name=subject.label, back=reverse("supervision"))


@for_supervisors
def security_action(request: SignedInRequest, isin: str, key: str) -> HttpResponseBase:
    security = security_or_404(isin)
    if key not in OF_SECURITY:
        raise Http404
    form = OF_SECURITY[key].form(*posted(request), market=Market(security.market))
    if "kinds" in form.fields and (book := book_of(security.market, isin)):
        form.initial = {"kinds": book.controls.withdrawn}
    back = reverse("supervise-security", args=[isin])
    return _act(request, OF_SECURITY[key], security, form, name=security.ticker, back=back)


@for_supervisors
def send_news(request: SignedInRequest) -> HttpResponseBase:
    form = NewsForm(*posted(request))
    return _act(request, SEND_NEWS, None, form, name=_("News to members"), back=reverse("member-news"))


@for_supervisors
def member_orders(request: SignedInRequest, member: int) -> HttpResponseBase:
    firm = get_object_or_404(on_request.members(), pk=member)
    return grid_page(
        request,
        on_request.open_orders(firm),
        title=_("Open orders of %(member)s") % {"member": firm.name},
        grid=on_request.OpenOrderGrid,
        filters=on_request.OpenOrderFilters,
        template="supervision/member.html",
        member=firm,
    )


@for_supervisors
@sensitive_post_parameters("password")
def cancel_orders(request: SignedInRequest, member: int) -> HttpResponseBase:
    firm = get_object_or_404(on_request.members(), pk=member)
    form = MassCancellationForm(*posted(request), member=firm)
    back = reverse("supervise-member", args=[member])
    return _act(request, CANCEL_ORDERS, firm, form, name=firm.name, back=back)


@for_supervisors
@sensitive_post_parameters("password")
def cancel_order(request: SignedInRequest, order: int) -> HttpResponseBase:
    found = get_object_or_404(Order, pk=order)
    name = f"{found.member.name} · {found.client_order_id}"
    back = reverse("supervise-member", args=[found.member_id])
    return _act(
        request, CANCEL_ORDER, found, OnRequestForm(*posted(request)), name=name, back=back, order=found
    )


@for_supervisors
def export_page(request: SignedInRequest) -> HttpResponseBase:
    form = ExportForm(request.GET or None)
    if form.is_valid():
        with ShowRefusals(form):
            return order_file_response(by=request.user, **form.cleaned_data)
    return render(request, "supervision/export.html", {"form": form})


def _act(
    request: SignedInRequest, action: Action, subject: Subject, form: ActionForm, **page: Any
) -> HttpResponseBase:
    if form.is_valid():
        with form.sending():
            answer = action.take(subject, form, by=request.user)
            messages.success(request, _("Done: %(action)s, %(name)s.") % {"action": action.label, **page})
            if action is CANCEL_ORDERS and answer is not None:
                reached = ngettext("It reached %(count)d order.", "It reached %(count)d orders.", answer)
                messages.info(request, reached % {"count": answer})
            return redirect(page["back"])
    return render(request, "supervision/action.html", {"action": action, "form": form, **page})
