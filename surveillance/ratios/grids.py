import django_filters
from django import forms
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _

from exchange.markets.market import Market
from exchange.web.formats import NONE, format_month
from exchange.web.grids import (
    Column,
    DayColumn,
    DayFilter,
    Grid,
    MomentColumn,
    NumberColumn,
    SearchFilter,
    badge,
)
from surveillance.ratios.models import DailyRatio, RatioReport

FORMATS = ("pdf", "xlsx")


class RatioGrid(Grid):
    day = DayColumn(_("Day"))
    member = Column(_("Member"), order_by="member__name")
    security = Column(_("Security"), accessor="security__ticker")
    messages = NumberColumn(_("Weighted messages"))
    fills = NumberColumn(_("Fills"))
    count_ratio = NumberColumn(_("Count ratio"), orderable=False, places=lambda row: 2)
    count_limit = NumberColumn(_("Count limit"))
    pieces = NumberColumn(_("Weighted pieces"))
    filled = NumberColumn(_("Filled pieces"))
    volume_ratio = NumberColumn(_("Volume ratio"), orderable=False, places=lambda row: 2)
    volume_limit = NumberColumn(_("Volume limit"))
    breached = Column(_("Breach"))

    def render_breached(self, value: bool) -> str:
        return badge(_("Over a limit"), "bad") if value else NONE

    def value_breached(self, record: DailyRatio) -> bool:
        return record.breached


class RatioFilters(django_filters.FilterSet):
    q = SearchFilter("member__name", "security__ticker", "security__isin")
    market = django_filters.ChoiceFilter(label=_("Market"), choices=Market.choices)
    since = DayFilter("day", "gte", label=_("First day"))  # type: ignore[no-untyped-call]
    until = DayFilter("day", "lte", label=_("Last day"))  # type: ignore[no-untyped-call]
    breached = django_filters.BooleanFilter(
        label=_("Breaches only"), widget=forms.CheckboxInput, method="only_breaches"
    )

    def only_breaches(self, rows: QuerySet[DailyRatio], name: str, value: bool) -> QuerySet[DailyRatio]:
        return rows.filter(breached=True) if value else rows


class ReportGrid(Grid):
    month = Column(_("Month"))
    member = Column(_("Member"), order_by="member__name")
    breach_days = NumberColumn(_("Days over a limit"))
    sent_at = MomentColumn(_("Sent"))
    pdf = Column(_("Files"), orderable=False, exclude_from_export=True, default=_("No orders"))

    def render_month(self, record: RatioReport) -> str:
        return format_month(record.month)

    def render_pdf(self, record: RatioReport) -> str:
        links = ((reverse("ratio-report", args=[record.pk, each]), each.upper()) for each in FORMATS)
        return format_html_join(" · ", '<a href="{}">{}</a>', links)


class ReportFilters(django_filters.FilterSet):
    q = SearchFilter("member__name")
