from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.roles import Role
from exchange.markets.market import Market
from exchange.web.access import SignedInRequest, requires
from exchange.web.desk import ROWS
from exchange.web.forms import ShowRefusals, posted
from listings.securities.models import Security, tradable_on
from trading import labels
from trading.books import book_of
from trading.days import from_micros
from trading.host.client import engine_is_up
from trading.host.rates import gaps
from trading.journal.models import StoredDay
from trading.supervision import standing
from trading.supervision.actions import OF_MARKET, OF_SECURITY, Action
from trading.supervision.export import order_file_response
from trading.supervision.forms import HOURS, ActionForm, ExportForm, HoursForm

for_supervisors = requires(Role.MARKET_SUPERVISOR)


def market_or_404(name: str) -> Market:
    if name not in Market.values:
        raise Http404
    return Market(name)


def security_or_404(isin: str) -> Security:
    return get_object_or_404(tradable_on(clock.today()), isin=isin)


@for_supervisors
def overview(request: SignedInRequest) -> HttpResponseBase:
    context = {
        "waiting": standing.awaiting_release(),
        "gaps": gaps(clock.today()),
        "markets": [_market(market) for market in Market],
        "actions": OF_MARKET,
        "latest": standing.latest_actions(ROWS),
    }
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
def export_page(request: SignedInRequest) -> HttpResponseBase:
    form = ExportForm(request.GET or None)
    if form.is_valid():
        with ShowRefusals(form):
            return order_file_response(by=request.user, **form.cleaned_data)
    return render(request, "supervision/export.html", {"form": form})


def _act(
    request: SignedInRequest, action: Action, subject: Market | Security, form: ActionForm, **page: Any
) -> HttpResponseBase:
    if form.is_valid():
        with form.sending():
            action.take(subject, form, by=request.user)
            messages.success(request, _("Done: %(action)s, %(name)s.") % {"action": action.label, **page})
            return redirect(page["back"])
    return render(request, "supervision/action.html", {"action": action, "form": form, **page})


def _market(market: Market) -> dict[str, object]:
    today = StoredDay.objects.filter(market=market, day=clock.today()).defer("state").first()
    times = HoursForm(market=market).fields
    return {
        "market": market,
        "up": engine_is_up(market),
        "hours": [
            (times[name].label, from_micros(getattr(today.schedule, name)))
            for name in HOURS
            if today and name in times
        ],
        "rows": standing.securities_of(market),
    }
