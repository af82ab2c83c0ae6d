"""What staff see of missed obligations."""

from datetime import timedelta

import django_filters
import django_tables2 as tables
from django import forms
from django.db.models import Q, QuerySet
from django.http import HttpResponseBase
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.roles import Role
from exchange.web.access import SignedInRequest, requires
from exchange.web.desk import ROWS
from exchange.web.grids import Column, DayColumn, Grid, MomentColumn, SearchFilter, badge, grid_page
from listings.disclosures.models import Category
from listings.obligations.models import MissedObligation
from listings.obligations.obligation import State
from listings.obligations.watch import WATCHERS

ON_THE_DESK = timedelta(days=14)  # for one that is no longer outstanding


def all_missed() -> QuerySet[MissedObligation]:
    return MissedObligation.objects.select_related("issuer", "security", "disclosure")


class MissedFilters(django_filters.FilterSet):
    q = SearchFilter("issuer__name", "security__ticker", "security__isin")
    category = django_filters.ChoiceFilter(label=_("Category"), choices=Category.choices)
    outstanding = django_filters.BooleanFilter(
        label=_("Still owed"),
        widget=forms.Select(choices=[("", _("All")), ("true", _("Yes")), ("false", _("No"))]),
    )


class MissedGrid(Grid):
    due_at = MomentColumn(_("Was due"))
    issuer = tables.Column(_("Issuer"), accessor="issuer__name")
    category = tables.Column(_("Obligation"))
    security = tables.Column(_("Security"), accessor="security__ticker")
    concerns = DayColumn(_("Day that it concerns"))
    clause = Column(_("Clause"))
    outstanding = Column(_("State"))
    published_at = MomentColumn(_("Published"), accessor="disclosure__published_at")
    notice = tables.Column("", accessor="pk", orderable=False, exclude_from_export=True)

    def before_render(self, request: SignedInRequest) -> None:
        if not request.user.holds(Role.SURVEILLANCE_OFFICER):
            self.columns.hide("notice")

    def render_notice(self, value: int) -> str:
        url = reverse("notice-of-missed-obligation", args=[value])
        return format_html('<a class="button small" href="{}">{}</a>', url, _("Notify of a breach"))

    def value_outstanding(self, record: MissedObligation) -> str:
        return str(
            (State.OVERDUE if record.outstanding else State.LATE if record.disclosure else State.ENDED).label
        )

    def render_outstanding(self, record: MissedObligation) -> str:
        label = self.value_outstanding(record)
        if record.disclosure:
            return format_html(
                '<a href="{}">{}</a>', record.disclosure.get_absolute_url(), badge(label, "warn")
            )
        return badge(label, "bad" if record.outstanding else "plain")


@requires(*WATCHERS)
def missed_list(request: SignedInRequest) -> HttpResponseBase:
    return grid_page(
        request, all_missed(), title=_("Missed obligations"), grid=MissedGrid, filters=MissedFilters
    )


def missed_panel(request: SignedInRequest) -> dict[str, object]:
    rows = all_missed().filter(Q(outstanding=True) | Q(noticed_at__gte=clock.now() - ON_THE_DESK))
    return {"missed": MissedGrid(rows[:ROWS], request=request, orderable=False)}
