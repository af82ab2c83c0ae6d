from datetime import date
from decimal import Decimal
from functools import cache, partial
from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.db.models import F, Q, QuerySet
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import User
from exchange.calendar.models import current_calendar
from exchange.cases.models import Case
from exchange.cases.procedure import Stage, procedure_of, procedures
from exchange.cases.queries import still_open, waiting_for
from exchange.markets.market import Market
from exchange.web.formats import format_day, time_left, urgency
from exchange.web.grids import NO_WRAP, RIGHT, Column, DayColumn, Grid, SearchFilter, badge


def _blanks_last(cases: QuerySet[Case], field: str, descending: bool) -> tuple[QuerySet[Case], bool]:
    order = F(field).desc(nulls_last=True) if descending else F(field).asc(nulls_last=True)
    return cases.order_by(order, F("due_on").asc(nulls_last=True), "-pk"), True


def _is_staff(request: Any) -> bool:
    return isinstance(user := getattr(request, "user", None), User) and user.is_staff


class DeadlineColumn(Column):
    style = NO_WRAP

    def render(self, value: date) -> str:
        return format_html("{} {}", format_day(value), badge(time_left(value), urgency(value)))


class CaseGrid(Grid):
    due_on = DeadlineColumn(_("Deadline"))
    trading_days = tables.Column(_("Trading days left"), accessor="due_on", attrs=RIGHT)
    title = tables.Column(_("Subject"), linkify=True)
    kind = Column(_("Procedure"))
    party = Column(_("Party"), order_by="party__name")
    # Not sortable: the order would tell a party which hidden state its case is in.
    state = Column(_("State"), orderable=False)
    assignee = Column(_("Assignee"), accessor="assignment__user__name")
    opened_at = DayColumn(_("Opened"))
    reference = tables.Column(_("Reference"), attrs=NO_WRAP)

    def __init__(self, rows: QuerySet[Case], *, request: HttpRequest, orderable: bool = True) -> None:
        hidden = [] if _is_staff(request) else ["assignee"]
        super().__init__(
            rows,
            request=request,
            orderable=orderable,
            exclude=hidden if orderable else [*hidden, "opened_at"],
        )
        self.trading_days_until = cache(partial(current_calendar().trading_days_between, clock.today()))

    def order_due_on(self, cases: QuerySet[Case], is_descending: bool) -> tuple[QuerySet[Case], bool]:
        return _blanks_last(cases, "due_on", is_descending)

    order_trading_days = order_due_on

    def order_assignee(self, cases: QuerySet[Case], is_descending: bool) -> tuple[QuerySet[Case], bool]:
        return _blanks_last(cases, "assignment__user__name", is_descending)

    def render_trading_days(self, value: date) -> int:
        return self.trading_days_until(value)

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
        choices=[
            ("mine", _("Waiting for me")),
            ("open", _("Open")),
            ("overdue", _("Overdue")),
            ("closed", _("Closed")),
        ],
        method="filter_show",
    )
    procedure = django_filters.ChoiceFilter(
        "kind",
        label=_("Procedure"),
        choices=lambda: [(key, each.label) for key, each in procedures().items()],
    )
    market = django_filters.ChoiceFilter(label=_("Market"), choices=Market.choices)

    assignee = django_filters.ChoiceFilter(
        label=_("Assignee"),
        method="filter_assignee",
        help_text="For staff: `me`, `nobody` or a colleague's id.",
    )
    within = django_filters.NumberFilter(
        label=_("Trading days left, at most"),
        method="filter_within",
        min_value=0,
        max_value=250,
        decimal_places=0,
        widget=forms.NumberInput(attrs={"class": "short"}),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)  # type: ignore[no-untyped-call]
        if _is_staff(self.request):
            staff = User.objects.filter(grants__firm__is_operator=True).distinct().order_by("name")
            choices = [("me", _("Me")), ("nobody", _("Nobody")), *staff.values_list("pk", "name")]
            self.filters["assignee"].extra["choices"] = choices
        else:
            del self.filters["assignee"]

    def filter_assignee(self, cases: QuerySet[Case], name: str, value: str) -> QuerySet[Case]:
        request: Any = self.request
        return cases.filter(assignment__user={"me": request.user, "nobody": None}.get(value, value))

    def filter_within(self, cases: QuerySet[Case], name: str, value: Decimal) -> QuerySet[Case]:
        return cases.filter(due_on__lt=current_calendar().add_trading_days(clock.today(), int(value) + 1))

    def filter_show(self, cases: QuerySet[Case], name: str, value: str) -> QuerySet[Case]:
        request: Any = self.request
        shown = {
            "mine": waiting_for(request.user),
            "open": still_open(),
            "overdue": Q(due_on__lt=clock.today()),
            "closed": ~still_open(),
        }
        return cases.filter(shown[value])
