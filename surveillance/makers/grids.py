import django_filters
from django.utils.translation import gettext_lazy as _

from exchange.web.formats import format_month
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
from surveillance.makers.models import MakingReport, Presence


class PresenceGrid(Grid):
    day = DayColumn(_("Day"), linkify=True)
    member = Column(_("Member"), order_by="member__name")
    security = Column(_("Security"), accessor="security__ticker")
    has_agreement = Column(_("Agreement"))
    percent = NumberColumn(
        _("Presence, %"), accessor="current__percent", orderable=False, places=lambda row: 2
    )
    met = Column(_("Result"), accessor="current__met", order_by="met")

    def render_has_agreement(self, value: bool) -> str:
        return str(_("Yes") if value else _("No"))

    def render_met(self, record: Presence) -> str:
        if not record.is_final:
            return badge(_("So far"))
        if record.met:
            return badge(_("Met"), "good")
        return badge(_("Not met"), "bad" if record.has_agreement else "plain")

    def value_met(self, record: Presence) -> bool | None:
        return record.met


class PresenceFilters(django_filters.FilterSet):
    q = SearchFilter("member__name", "security__ticker", "security__isin")
    since = DayFilter("day", "gte", label=_("First day"))  # type: ignore[no-untyped-call]
    until = DayFilter("day", "lte", label=_("Last day"))  # type: ignore[no-untyped-call]


class ReportGrid(Grid):
    month = Column(_("Month"), linkify=True)
    member = Column(_("Member"), order_by="member__name")
    missed = Column(_("Result"))
    sent_at = MomentColumn(_("Sent"))

    def render_month(self, record: MakingReport) -> str:
        return format_month(record.month)

    def render_missed(self, value: bool, record: MakingReport) -> str:
        if hasattr(record, "correction"):
            return badge(_("Replaced"))
        return badge(_("Not met"), "bad") if value else badge(_("Met"), "good")

    def value_missed(self, record: MakingReport) -> bool | None:
        return None if hasattr(record, "correction") else not record.missed


class ReportFilters(django_filters.FilterSet):
    q = SearchFilter("member__name")
