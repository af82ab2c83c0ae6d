import django_filters
import django_tables2 as tables
from django.db.models import QuerySet
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from exchange.markets.market import Market
from exchange.web.formats import NONE
from exchange.web.grids import Column, DayFilter, Grid, MomentColumn, SearchFilter, badge
from listings.disclosures.categories import Category
from listings.disclosures.models import Disclosure, DisclosureDraft

TEXTS = ("title_hu", "title_en", "body_hu", "body_en")


class DisclosureFilters(django_filters.FilterSet):
    q = SearchFilter(*TEXTS, "issuer__name", "securities__ticker", "securities__isin")
    category = django_filters.ChoiceFilter(label=_("Category"), choices=Category.choices)
    market = django_filters.ChoiceFilter(
        "issuer__securities__market", label=_("Market"), choices=Market.choices
    )
    since = DayFilter("published_at", "date__gte", label=_("From"))  # type: ignore[no-untyped-call]
    until = DayFilter("published_at", "date__lte", label=_("Until"))  # type: ignore[no-untyped-call]

    def filter_queryset(self, queryset: QuerySet[Disclosure]) -> QuerySet[Disclosure]:
        found: QuerySet[Disclosure] = super().filter_queryset(queryset)  # type: ignore[no-untyped-call]
        return found.distinct()


class DisclosureGrid(Grid):
    published_at = MomentColumn(_("Published"))
    title = Column(_("Title"), orderable=False)
    issuer = tables.Column(_("Issuer"), accessor="issuer__name")
    category = tables.Column(_("Category"))
    securities = tables.Column(_("Securities"), orderable=False)
    languages = tables.Column(_("Languages"), orderable=False)

    def render_title(self, record: Disclosure) -> str:
        mark = badge(_("Corrected"), "warn") if record.corrections.all() else ""
        return format_html('<a href="{}">{}</a> {}', record.get_absolute_url(), record.title, mark)

    def render_securities(self, record: Disclosure) -> str:
        return ", ".join(security.ticker for security in record.securities.all()) or NONE


class DraftFilters(django_filters.FilterSet):
    q = SearchFilter(*TEXTS)
    category = django_filters.ChoiceFilter(label=_("Category"), choices=Category.choices)


class DraftGrid(Grid):
    title = tables.Column(_("Title"), orderable=False, linkify=True)
    issuer = tables.Column(_("Issuer"), accessor="issuer__name")
    category = tables.Column(_("Category"))
    state = Column(_("State"), accessor="state__label", orderable=False)
    timed_for = MomentColumn(_("Release at"))
    changed_by = tables.Column(_("Last changed by"), accessor="changed_by__name")

    def render_state(self, record: DisclosureDraft) -> str:
        return badge(record.state.label, {"timed": "info", "published": "good"}.get(record.state, "plain"))
