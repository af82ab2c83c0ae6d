import django_filters
import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.db.models import Count, OuterRef, QuerySet, Subquery
from django.db.models.functions import Coalesce
from django.http import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext_lazy as _

from exchange.accounts.roles import Role
from exchange.markets.market import Market
from exchange.web.access import SignedInRequest, requires
from exchange.web.forms import DayField, Form, ShowRefusals, posted
from exchange.web.grids import Column, DayColumn, Grid, MomentColumn, NumberColumn, badge, grid_page
from surveillance.alerts.models import Alert
from surveillance.daily.jobs import ask_for_review
from surveillance.daily.models import DayReview, ReviewState
from surveillance.daily.review import ALERTED

TONES = {ReviewState.WAITING: "info", ReviewState.FAILED: "bad", ReviewState.DONE: "good"}


def reviews() -> QuerySet[DayReview]:
    alerts = Alert.objects.filter(market=OuterRef("market"), day=OuterRef("day"))
    count = Subquery(alerts.values("day").annotate(count=Count("pk")).values("count"))
    return DayReview.objects.annotate(alerts=Coalesce(count, 0)).order_by("-day", "market")


class ReviewForm(Form):
    market = forms.ChoiceField(label=_("Market"), choices=Market.choices)
    day = DayField(label=_("Day"), help_text=_("No alert is raised twice, and every decision on one stays."))


class ReviewFilters(django_filters.FilterSet):
    market = django_filters.ChoiceFilter(label=_("Market"), choices=Market.choices)
    day = django_filters.DateFilter(label=_("Day"), widget=DayField.widget)


class ReviewGrid(Grid):
    day = DayColumn(_("Day"))
    market = Column(_("Market"))
    state = Column(_("State"), orderable=False)
    reviewed_at = MomentColumn(_("Last computed"))
    runs = NumberColumn(_("Runs"))
    alerts = NumberColumn(_("Alerts"))
    again = tables.Column("", accessor="pk", orderable=False, exclude_from_export=True)

    def before_render(self, request: SignedInRequest) -> None:
        if not request.user.holds(Role.SURVEILLANCE_OFFICER):
            self.columns.hide("again")

    def value_state(self, record: DayReview) -> str:
        return str(record.state.label)

    def render_state(self, record: DayReview) -> str:
        errors = format_html_join("", "<br><small>{}: {}</small>", record.failures.items())
        return format_html("{}{}", badge(record.state.label, TONES[record.state]), errors)

    def render_again(self, record: DayReview) -> str:
        url = f"{reverse('review-day')}?market={record.market}&day={record.day}"
        return format_html('<a class="button small" href="{}">{}</a>', url, _("Compute again"))


@requires(*ALERTED)
def review_list(request: SignedInRequest) -> HttpResponseBase:
    return grid_page(
        request,
        reviews(),
        title=_("Daily reviews"),
        grid=ReviewGrid,
        filters=ReviewFilters,
        template="daily/reviews.html",
        may_ask=request.user.holds(Role.SURVEILLANCE_OFFICER),
    )


@requires(Role.SURVEILLANCE_OFFICER)
def review_page(request: SignedInRequest) -> HttpResponseBase:
    form = ReviewForm(*posted(request), initial=request.GET.dict())
    if form.is_valid():
        with ShowRefusals(form):
            ask_for_review(by=request.user, **form.cleaned_data)
            messages.success(request, _("The day is being computed. A large one takes about a minute."))
            return redirect("day-reviews")
    return render(request, "form_page.html", {"title": _("Compute a day again"), "form": form})


def failures_panel(request: SignedInRequest) -> dict[str, object]:
    return {"failed": DayReview.objects.exclude(retry_at=None).count()}
