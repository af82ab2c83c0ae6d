import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import zip_longest

from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from exchange import clock
from exchange.accounts.roles import Role
from exchange.errors import Refused
from exchange.web.access import SignedInRequest, requires
from exchange.web.formats import format_number
from exchange.web.forms import ShowRefusals, posted
from exchange.web.grids import grid_page
from trading.deals import queries, services
from trading.deals.conditions import OutsideConditions, explain
from trading.deals.forms import DealForm, SideForm
from trading.deals.grids import TONES, DealFilters, DealGrid
from trading.deals.models import Deal, State, suspensions_in_force
from trading.members.models import member_seen_by
from trading.orders.models import Fill
from trading.settlement_days import settlement_day

READERS = (Role.TRADER, Role.DROP_COPY, *queries.OVERSEERS)


@requires(*READERS)
def deal_list(request: SignedInRequest) -> HttpResponseBase:
    user = request.user
    return grid_page(
        request,
        queries.visible_deals(user),
        title=_("Negotiated deals"),
        grid=DealGrid,
        filters=DealFilters,
        template="deals/list.html",
        suspensions=suspensions_in_force(),
        enters=user.holds(Role.TRADER) and queries.deal_markets(user),
        suspends=user.holds(Role.MARKET_SUPERVISOR),
        is_live=user.holds(Role.TRADER, Role.MARKET_SUPERVISOR),
    )


@requires(Role.TRADER)
def entry_page(request: SignedInRequest) -> HttpResponseBase:
    initial = {"client_deal_id": f"deal-{secrets.token_hex(5)}", "security": request.GET.get("security")}
    usual = [settlement_day(market, clock.today()) for market in queries.deal_markets(request.user)]
    form = DealForm(
        *posted(request), user=request.user, initial={"settles_on": min(usual, default=None), **initial}
    )
    with _warning(form):
        if form.is_valid():
            deal, _is_new = services.enter_deal(by=request.user, **form.cleaned_data)
            return redirect(deal)
    return render(request, "form_page.html", {"title": _("Enter a negotiated deal"), "form": form})


@requires(*READERS)
def deal_page(request: SignedInRequest, pk: int) -> HttpResponseBase:
    user = request.user
    deal, form = get_object_or_404(queries.visible_deals(user), pk=pk), SideForm(*posted(request))
    with _warning(form):
        if form.is_valid():
            services.confirm_deal(deal, by=user, **form.cleaned_data)
            messages.success(request, _("The deal is confirmed, and is now a trade."))
            return redirect(deal)
    pending = deal.state == State.PENDING
    context = {
        "deal": deal,
        "form": form,
        "tone": TONES.get(State(deal.state), "plain"),
        "facts": _facts(deal, whole=queries.sees_entering_side(user, deal)),
        "answers": pending and queries.may_answer(user, deal),
        "withdraws": pending and queries.may_withdraw(user, deal),
        "breaches": [explain(each) for each in deal.breaches.all()],
        "depth": list(zip_longest(deal.book["bids"], deal.book["asks"])) if deal.book else [],
        "fills": Fill.objects.filter(trade=deal.trade_id, member=member_seen_by(user))
        if deal.trade_id
        else [],
        "is_live": pending and user.holds(Role.TRADER),
    }
    return render(request, "deals/deal.html", context)


@requires(Role.TRADER)
@require_POST
def end_deal(request: SignedInRequest, pk: int, declines: bool) -> HttpResponseBase:
    deal = get_object_or_404(queries.visible_deals(request.user), pk=pk)
    try:
        (services.decline_deal if declines else services.withdraw_deal)(deal, by=request.user)
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(deal)


def traders_panel(request: SignedInRequest) -> dict[str, object]:
    return {"deals": queries.awaiting(request.user)}


@contextmanager
def _warning(form: SideForm) -> Iterator[None]:
    """Shows refusals on the form, and the box that overrules a warning only beside one."""
    warned = False
    with ShowRefusals(form):
        try:
            yield
        except OutsideConditions:
            warned = True
            raise
    if not warned:
        del form.fields["acknowledged"]


def _facts(deal: Deal, *, whole: bool) -> list[tuple[str, object]]:
    security = deal.security
    facts: list[tuple[str, object]] = [
        (_("Security"), f"{security.ticker} ({security.isin})"),
        (_("Buyer"), deal.buyer),
        (_("Seller"), deal.seller),
        (_("Quantity"), deal.quantity),
        (_("Price"), f"{format_number(deal.price, security.price_places)} {security.currency}"),
        (_("Value"), f"{format_number(deal.value, 2)} {security.currency}"),
        (_("Settlement day"), deal.settles_on),
        (_("Exempt kind"), deal.get_exemption_display()),
        (_("Entered"), deal.entered_at),
        (_("Entered by"), deal.trader),
        (_("Other trader"), deal.other_trader),
    ]
    if deal.closed_at:
        facts.append((deal.get_state_display(), deal.closed_at))
    if whole:
        facts += [
            (_("Capacity at entry"), deal.get_capacity_display()),
            (_("Id at entry"), deal.client_deal_id),
        ]
    return facts
