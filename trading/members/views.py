from django.contrib import messages
from django.http import Http404, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from exchange.accounts.models import User
from exchange.web.access import SignedInRequest, allow
from exchange.web.forms import ShowRefusals, posted
from trading.members import limits
from trading.members.forms import LimitForm
from trading.members.models import TraderLimit

for_administrators = allow(lambda user: isinstance(user, User) and bool(limits.administered_by(user)))


def limit_or_404(user: User, trader: int) -> TraderLimit:
    for limit in limits.limits_kept_by(user):
        if limit.trader_id == trader:
            return limit
    raise Http404


@for_administrators
def limit_list(request: SignedInRequest) -> HttpResponseBase:
    return render(request, "trading/limits.html", {"limits": limits.limits_kept_by(request.user)})


@for_administrators
def limit_page(request: SignedInRequest, trader: int) -> HttpResponseBase:
    limit = limit_or_404(request.user, trader)
    value = limit.maximum_value and f"{limit.maximum_value:.2f}".removesuffix(".00")
    initial = {"maximum_value": value, "maximum_quantity": limit.maximum_quantity}
    form = LimitForm(*posted(request), initial=initial)
    if form.is_valid():
        with ShowRefusals(form):
            limits.limit_trader(by=request.user, trader=limit.trader, **form.cleaned_data)
            messages.success(request, _("The limits are saved, and apply from the next order."))
            return redirect("trader-limits")
    title = _("Set the limits of %(trader)s") % {"trader": limit.trader.name}
    return render(request, "form_page.html", {"form": form, "title": title})
