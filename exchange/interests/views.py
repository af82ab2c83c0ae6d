from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import User
from exchange.accounts.roles import STAFF_ROLES
from exchange.interests import services
from exchange.interests.forms import DeclarationForm, EndingForm, InterestFilters
from exchange.interests.models import Interest
from exchange.web.access import SignedInRequest, requires
from exchange.web.formats import NONE, format_moment
from exchange.web.forms import ShowRefusals, posted
from exchange.web.grids import Column, Grid, MomentColumn, grid_page


class InterestGrid(Grid):
    user = Column(_("Member of staff"), order_by="user__name")
    firm = Column(_("Issuer or member"), order_by="firm__name")
    holding = Column(_("Holding"))
    related_person = Column(_("Related person"))
    declared_at = MomentColumn(_("Declared"))
    ended_at = MomentColumn(_("Ended"), empty_values=())
    why_ended = Column(_("How it ended"))

    def render_ended_at(self, record: Interest) -> str:
        reader = self.request.user
        if record.ended_at:
            return format_moment(record.ended_at)
        if isinstance(reader, User) and reader.holds(*services.KEEPERS) and reader != record.user:
            url = reverse("end-interest", args=[record.pk])
            return format_html('<a href="{}">{}</a>', url, _("Record its end"))
        return NONE

    def value_ended_at(self, record: Interest) -> object:
        return record.ended_at


@requires(*STAFF_ROLES)
def register(request: SignedInRequest) -> HttpResponseBase:
    return grid_page(
        request,
        services.interests_seen_by(request.user),
        title=_("Staff interests"),
        grid=InterestGrid,
        filters=InterestFilters,
        template="interests/register.html",
    )


@requires(*STAFF_ROLES)
def declare(request: SignedInRequest) -> HttpResponseBase:
    form = DeclarationForm(*posted(request))
    if form.is_valid():
        services.declare_interest(by=request.user, **form.cleaned_data)
        messages.success(request, _("You can no longer draft or sign in this firm's cases."))
        return redirect("interests")
    return render(request, "form_page.html", {"form": form, "title": _("Declare an interest")})


@requires(*services.KEEPERS)
def end(request: SignedInRequest, pk: int) -> HttpResponseBase:
    interest, form = get_object_or_404(Interest, pk=pk), EndingForm(*posted(request))
    if form.is_valid():
        with ShowRefusals(form):
            services.end_interest(interest, by=request.user, **form.cleaned_data)
            return redirect("interests")
    title = _("End the interest of %(name)s in %(firm)s") % {"name": interest.user, "firm": interest.firm}
    return render(request, "form_page.html", {"form": form, "title": title})
