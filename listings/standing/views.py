import django_filters
import django_tables2 as tables
from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from exchange.accounts.roles import Role
from exchange.web.access import SignedInRequest, public, requires
from exchange.web.forms import posted
from exchange.web.grids import DayColumn, Grid, MomentColumn, SearchFilter, grid_page
from listings.securities.models import Security
from listings.standing.expiry import maturing
from listings.standing.forms import SmeForm
from listings.standing.models import Event, Notice, SmeStatus, Suspension
from listings.standing.procedures import AT_ONCE, BY_RESOLUTION
from listings.standing.sme import mark_sme, sme_warning, sme_years

NOTICES = Notice.objects.select_related("security", "resolution")


class NoticeGrid(Grid):
    published_at = MomentColumn(_("Published"))
    ticker = tables.Column(
        _("Security"), accessor="security__ticker", linkify=("security", [tables.A("security__isin")])
    )
    event = tables.Column(_("Notice"))
    ground_label = tables.Column(_("Ground"), orderable=False)
    last_trading_day = DayColumn(_("Last trading day"))
    resolution = tables.Column(_("Resolution"), linkify=True)


class NoticeFilters(django_filters.FilterSet):
    q = SearchFilter("security__ticker", "security__isin", "security__name")
    event = django_filters.ChoiceFilter(label=_("Notice"), choices=Event.choices)


@public
def notice_list(request: HttpRequest) -> HttpResponseBase:
    title = _("Suspensions and delistings")
    return grid_page(request, NOTICES.all(), title=title, grid=NoticeGrid, filters=NoticeFilters)


def reminders(request: SignedInRequest) -> dict[str, object]:
    return {"maturing": maturing(), **sme_warning(sme_years())}


@requires(Role.LISTING_OFFICER)
def listing_desk(request: SignedInRequest) -> HttpResponseBase:
    lasting = Suspension.objects.filter(lifted_at=None, security__delisted=False)
    leaving = Security.objects.filter(delisted=False).exclude(last_trading_day=None)
    context = {
        "groups": [(_("By resolution"), BY_RESOLUTION), (_("Without a resolution"), AT_ONCE)],
        "suspensions": lasting.select_related("security"),
        "leaving": leaving.select_related("delisting").order_by("last_trading_day"),
    }
    return render(request, "standing/overview.html", {**context, **reminders(request)})


@requires(Role.LISTING_OFFICER)
def sme_page(request: SignedInRequest) -> HttpResponseBase:
    form = SmeForm(*posted(request))
    if form.is_valid():
        mark_sme(by=request.user, **form.cleaned_data)
        messages.success(request, _("The issuer's status is recorded."))
        return redirect("sme-share")
    years = sme_years()
    statuses = SmeStatus.objects.select_related("issuer").order_by("issuer__name", "since")
    context = {"form": form, "years": years, "statuses": statuses, **sme_warning(years)}
    return render(request, "standing/sme.html", context)
