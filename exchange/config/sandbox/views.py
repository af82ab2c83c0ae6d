from datetime import datetime, timedelta
from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.roles import STAFF_ROLES
from exchange.config.sandbox import cast, timekeeping
from exchange.files.storage import download
from exchange.mail.models import Mail
from exchange.web.access import SignedInRequest, requires
from exchange.web.forms import Form, ShowRefusals, posted
from exchange.web.grids import Grid, MomentColumn, SearchFilter, grid_page

for_staff = requires(*STAFF_ROLES)

JUMPS = {"1": _("1 minute"), "15": _("15 minutes"), "60": _("1 hour"), "opening": _("To the next opening")}


class ClockForm(Form):
    to = forms.DateTimeField(
        label=_("Move it to (Budapest time)"),
        required=False,
        widget=forms.DateTimeInput(attrs={"type": "datetime-local", "step": 1}),
    )
    paused = forms.BooleanField(
        label=_("Keep it paused"),
        required=False,
        initial=clock.is_paused,
        help_text=_("The simulated members rest while it is paused. Everyone else can still trade."),
    )
    jump = forms.ChoiceField(choices=list(JUMPS.items()), required=False)

    def target(self) -> datetime | None:
        to: datetime | None = self.cleaned_data["to"]
        if (jump := self.cleaned_data["jump"]) == "opening":
            return timekeeping.next_opening()
        return clock.now() + timedelta(minutes=int(jump)) if jump else to


@for_staff
def clock_page(request: SignedInRequest) -> HttpResponseBase:
    form = ClockForm(*posted(request))
    if form.is_valid():
        with ShowRefusals(form):
            timekeeping.move_clock(by=request.user, to=form.target(), paused=form.cleaned_data["paused"])
            messages.success(request, _("The clock is set."))
            return redirect("sandbox-clock")
    return render(
        request, "sandbox/clock.html", {"form": form, "jumps": JUMPS, "password": cast.AGREED_PASSWORD}
    )


class MailGrid(Grid):
    written_at = MomentColumn(_("Time"))
    to = tables.Column(_("To"))
    subject = tables.Column(_("Subject"), linkify=("sandbox-letter", [tables.A("pk")]))


class MailFilters(django_filters.FilterSet):
    q = SearchFilter("to", "subject", "body")


@for_staff
def mailbox(request: HttpRequest) -> HttpResponseBase:
    letters = Mail.objects.order_by("-pk")
    return grid_page(request, letters, title=_("Sandbox mail"), grid=MailGrid, filters=MailFilters)


@for_staff
def letter(request: HttpRequest, pk: int) -> HttpResponseBase:
    return render(request, "sandbox/letter.html", {"mail": get_object_or_404(Mail, pk=pk)})


@for_staff
def attachment(request: HttpRequest, pk: int) -> HttpResponseBase:
    mail: Any = get_object_or_404(Mail.objects.exclude(attachment=None), pk=pk)
    return download(mail.attachment)
