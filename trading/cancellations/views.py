from django import forms
from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.roles import Role
from exchange.cases.forms import Guard
from exchange.cases.submissions import already_opened, open_case
from exchange.errors import Refused
from exchange.web.access import SignedInRequest, requires
from exchange.web.forms import ShowRefusals, posted
from trading import labels
from trading.cancellations import amendments, services
from trading.cancellations.forms import RequestForm
from trading.cancellations.grounds import prices_to_reset
from trading.cancellations.models import FillAmendment
from trading.cancellations.procedures import IN_WRITING, trade_facts
from trading.cancellations.queries import own_fills, requests_about
from trading.engine import Capacity
from trading.orders.models import Fill


@requires(Role.TRADER)
def request_page(request: SignedInRequest, pk: int) -> HttpResponseBase:
    fill, step = get_object_or_404(own_fills(request.user), pk=pk), IN_WRITING.opening
    form = RequestForm(*posted(request), user=request.user, initial={"fill": fill.pk})
    form.fields["fill"].widget, form.fields["fill"].disabled = forms.HiddenInput(), True
    guard = Guard(*posted(request))
    if earlier := already_opened(by=request.user, submission=guard.read("submission")):
        return redirect(earlier)
    if form.is_valid():
        with ShowRefusals(form):
            case = open_case(step, form, submission=guard.read("submission"))
            messages.success(request, step.done)
            return redirect(case)
    context = {"step": step, "form": form, "guard": guard, "title": step.label, **_about(fill)}
    context["requests"] = requests_about(request.user).filter(trade=fill.trade)
    try:
        services.check_may_be_asked(fill.trade, clock.now())
        context["until"] = services.last_moment_to_ask(fill.trade)
    except Refused as refusal:
        context["refusal"] = refusal
    return render(request, "cancellations/request.html", context)


@requires(Role.TRADER)
def amendment_page(request: SignedInRequest, pk: int) -> HttpResponseBase:
    fill = get_object_or_404(own_fills(request.user), pk=pk)
    current = {name: getattr(fill, name) for name in amendments.AmendmentForm.base_fields}
    form = amendments.AmendmentForm(*posted(request), initial=current)
    if fill.client:
        del form.fields["client"]
    if form.is_valid():
        with ShowRefusals(form):
            amendments.amend_fill(fill, by=request.user, **form.given())
            messages.success(request, _("The trade's details are saved."))
            return redirect("amend-fill", fill.pk)
    history = [_worded(each) for each in fill.amendments.select_related("by").reverse()]
    context = {"form": form, "history": history, "title": _("Amend a trade"), **_about(fill)}
    try:
        amendments.check_may_amend(fill, request.user)
        context["until"] = amendments.last_moment_to_amend(fill.trade)
    except Refused as refusal:
        context["refusal"] = refusal
    return render(request, "cancellations/amendment.html", context)


def members_panel(request: SignedInRequest) -> dict[str, object]:
    return {"requests": requests_about(request.user).filter(pk__in=services.undecided().values("pk"))}


def staff_panel(request: SignedInRequest) -> dict[str, object]:
    resets = prices_to_reset() if request.user.holds(Role.MARKET_SUPERVISOR) else []
    return {"requests": services.undecided(), "resets": resets}


def _about(fill: Fill) -> dict[str, object]:
    return {"fill": fill, "facts": [*trade_facts(fill.trade), (_("Side"), fill.get_side_display())]}


def _worded(amendment: FillAmendment) -> tuple[FillAmendment, object, object, object]:
    label = amendments.AmendmentForm.base_fields[amendment.detail].label
    if amendment.detail != "capacity":
        return amendment, label, amendment.old, amendment.new
    return (
        amendment,
        label,
        labels.CAPACITIES[Capacity(amendment.old)],
        labels.CAPACITIES[Capacity(amendment.new)],
    )
