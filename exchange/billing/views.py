from decimal import Decimal
from typing import Any

import django_filters
from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.roles import Role
from exchange.billing import services
from exchange.web.access import SignedInRequest, public, requires
from exchange.web.forms import AmountField, DayField, Form, ShowRefusals, posted
from exchange.web.grids import Column, DayColumn, Grid, NumberColumn, SearchFilter, grid_page


def fee_choices() -> list[tuple[str, Any]]:
    return [(key, fee.label) for key, fee in services.fees().items()]


class TariffForm(Form):
    fee = forms.ChoiceField(label=_("Fee"), choices=fee_choices)
    amount = AmountField(label=_("Net amount in HUF"), decimal_places=0, min_value=Decimal(0))
    effective_from = DayField(label=_("In force from"))


class ChargeGrid(Grid):
    day = DayColumn(_("Day"))
    firm = Column(_("Firm"), order_by="firm__name")
    fee = Column(_("Fee"))
    subject = Column(_("Subject"))
    amount = NumberColumn(_("Net amount in HUF"), default=_("Not set"))

    def render_fee(self, value: str) -> str:
        return str(services.fees()[value].label)


class ChargeFilters(django_filters.FilterSet):
    q = SearchFilter("subject", "firm__name")
    fee = django_filters.ChoiceFilter(label=_("Fee"), choices=fee_choices)


@public
def tariff_list(request: HttpRequest) -> HttpResponseBase:
    today, rows = clock.today(), []
    for fee in services.fees().values():
        tariffs = services.tariffs_of(fee)
        rows.append((fee, tariffs, next((each for each in tariffs if each.effective_from <= today), None)))
    may_set = request.user.is_authenticated and request.user.holds(Role.ADMINISTRATOR)
    return render(request, "billing/tariffs.html", {"rows": rows, "may_set": may_set})


@requires(Role.ADMINISTRATOR)
def set_tariff(request: SignedInRequest) -> HttpResponseBase:
    form = TariffForm(*posted(request))
    if form.is_valid():
        with ShowRefusals(form):
            services.set_tariff(by=request.user, **form.cleaned_data)
            messages.success(request, _("The tariff is published."))
            return redirect("tariffs")
    return render(request, "form_page.html", {"form": form, "title": _("Set a tariff")})


@requires(*services.STAFF, *services.PAYERS)
def charge_list(request: SignedInRequest) -> HttpResponseBase:
    return grid_page(
        request,
        services.charges_seen_by(request.user),
        title=_("Fees"),
        grid=ChargeGrid,
        filters=ChargeFilters,
        template="billing/charges.html",
    )
