from django.db import transaction
from django.db.models import Q
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import User
from exchange.audit import log as audit
from exchange.cases.models import Case
from exchange.files.storage import download
from exchange.web.access import SignedInRequest, requires
from exchange.web.forms import ShowRefusals, posted
from exchange.web.grids import grid_page
from surveillance.alerts.chart import chart_of
from surveillance.alerts.forms import ACTIONS, PlaceForm
from surveillance.alerts.grids import AlertFilters, AlertGrid, InvolvedFilters, InvolvedGrid, state_badges
from surveillance.alerts.models import Alert, AlertState
from surveillance.alerts.queries import OFFICER, orders_of, related_alerts, visible_alerts
from surveillance.alerts.stepping import Move, frame_of
from trading import labels

EXCERPT = 10  # rows of a list that has a page of its own
OFFERED: dict[str, list[str]] = {
    AlertState.OPEN: ["open-case", "add-to-case", "dismiss"],
    AlertState.DISMISSED: ["reopen"],
    AlertState.ESCALATED: ["open-case", "add-to-case", "reopen"],
}
KEYS = dict(zip(Move, ["Home", "PageUp", "ArrowLeft", "ArrowRight", "PageDown", "End"], strict=True))


def _alert(request: SignedInRequest, pk: int) -> Alert:
    return get_object_or_404(visible_alerts(request.user), pk=pk)


@requires(OFFICER)
def inbox(request: SignedInRequest) -> HttpResponseBase:
    return grid_page(
        request,
        visible_alerts(request.user),
        title=_("Alerts"),
        grid=AlertGrid,
        filters=AlertFilters,
        template="alerts/inbox.html",
    )


@requires(OFFICER)
def alert_page(request: SignedInRequest, pk: int) -> HttpResponseBase:
    alert = _alert(request, pk)
    exports = alert.exports.select_related("archive", "made_by", "report")
    context = {
        "title": alert,
        "badges": state_badges(alert),
        "offered": [(key, ACTIONS[key].label) for key in OFFERED[alert.state]],
        "chart": chart_of(alert),
        "orders": InvolvedGrid(orders_of(alert)[:EXCERPT], request=request, orderable=False),
        "related": related_alerts(alert, request.user)[:EXCERPT],
        "events": alert.events.select_related("by"),
        "exports": exports,
        "has_unsent": any(each.report is None for each in exports),
    }
    return render(request, "alerts/alert.html", context | _book(request, alert))


@requires(OFFICER)
def book_step(request: SignedInRequest, pk: int) -> HttpResponseBase:
    return render(request, "alerts/book.html", _book(request, _alert(request, pk)))


def _book(request: SignedInRequest, alert: Alert) -> dict[str, object]:
    """A place that is not the alert's leads to its start."""
    form = PlaceForm(request.GET)
    frame = (frame_of(alert, **form.cleaned_data) if form.is_valid() else None) or frame_of(alert)
    return {"alert": alert, "frame": frame, "phase": frame and labels.PHASES[frame.phase], "moves": KEYS}


@requires(OFFICER)
def order_list(request: SignedInRequest, pk: int) -> HttpResponseBase:
    alert = _alert(request, pk)
    return grid_page(
        request,
        orders_of(alert),
        title=_("Orders involved"),
        grid=InvolvedGrid,
        filters=InvolvedFilters,
        template="alerts/orders.html",
        alert=alert,
    )


@requires(OFFICER)
def action_page(request: SignedInRequest, pk: int, key: str) -> HttpResponseBase:
    alert, action = _alert(request, pk), ACTIONS[key]
    form = action.form(*posted(request), alert=alert, user=request.user)
    if form.is_valid():
        with ShowRefusals(form):
            result = action.take(form)
            return redirect(result if isinstance(result, Case) else alert)
    return render(request, "alerts/action.html", {"title": action.label, "alert": alert, "form": form})


@requires(OFFICER)
def evidence_file(request: SignedInRequest, pk: int, number: int) -> HttpResponseBase:
    return hand_out(_alert(request, pk), number, to=request.user)


def hand_out(alert: Alert, number: int, *, to: User) -> HttpResponseBase:
    evidence = get_object_or_404(alert.exports, pk=number)
    with transaction.atomic():
        audit.record("alert.evidence-downloaded", alert, by=to, sha256=evidence.archive.sha256)
    return download(evidence.archive)


def desk_panel(request: SignedInRequest) -> dict[str, object]:
    """The longest waiting first."""
    alerts = visible_alerts(request.user).filter(state=AlertState.OPEN)
    mine = alerts.filter(Q(assignee=None) | Q(assignee=request.user)).order_by("day", "pk")
    return {"count": alerts.count(), "table": AlertGrid(mine[:EXCERPT], request=request, orderable=False)}
