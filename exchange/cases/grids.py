from datetime import date
from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import QuerySet
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import User
from exchange.cases.models import Case
from exchange.cases.procedure import Stage, procedure_of, procedures
from exchange.cases.queries import still_open, waiting_for
from exchange.markets.market import Market
from exchange.web.formats import format_day, time_left, urgency
from exchange.web.grids import NO_WRAP, Column, DayColumn, Grid, SearchFilter, badge


class DeadlineColumn(Column):
    style = NO_WRAP

    def render(self, value: date) -> str:
        return format_html("{} {}", format_day(value), badge(time_left(value), urgency(value)))


class CaseGrid(Grid):
    due_on = DeadlineColumn(_("Deadline"))
    title = tables.Column(_("Subject"), linkify=True)
    kind = Column(_("Procedure"))
    party = Column(_("Party"), order_by="party__name")
    # Not sortable: the order would tell a party which hidden state its case is in.
    state = Column(_("State"), orderable=False)
    opened_at = DayColumn(_("Opened"))
    reference = tables.Column(_("Reference"), attrs=NO_WRAP)

    def stage(self, case: Case) -> Stage:
        assert isinstance(self.request.user, User)
        return procedure_of(case).stage_seen_by(self.request.user, case.state)

    def render_kind(self, record: Case) -> str:
        return str(procedure_of(record).label)

    def render_state(self, record: Case) -> str:
        stage = self.stage(record)
        return badge(stage.label, "info" if stage.waits_for else "plain")

    def value_state(self, record: Case) -> str:
        return str(self.stage(record).label)


class CaseFilters(django_filters.FilterSet):
    q = SearchFilter("title", "reference", "party__name")
    show = django_filters.ChoiceFilter(
        label=_("Show"),
        choices=[("mine", _("Waiting for me")), ("open", _("Open")), ("closed", _("Closed"))],
        method="filter_show",
    )
    procedure = django_filters.ChoiceFilter(
        "kind",
        label=_("Procedure"),
        choices=lambda: [(key, each.label) for key, each in procedures().items()],
    )
    market = django_filters.ChoiceFilter(label=_("Market"), choices=Market.choices)

    def filter_show(self, cases: QuerySet[Case], name: str, value: str) -> QuerySet[Case]:
        request: Any = self.request
        return cases.filter(
            {"mine": waiting_for(request.user), "open": still_open(), "closed": ~still_open()}[value]
        )
