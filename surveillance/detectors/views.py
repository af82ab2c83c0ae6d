from dataclasses import asdict, fields
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from exchange import clock
from exchange.calendar.periods import ONE_DAY
from exchange.markets.market import Market
from exchange.web.access import SignedInRequest, requires
from exchange.web.forms import ShowRefusals, posted
from surveillance.detectors.catalogue import DETECTORS
from surveillance.detectors.forms import CHANGE_FORMS, ShownForm
from surveillance.detectors.models import ThresholdChange
from surveillance.detectors.services import OFFICER, change_thresholds, thresholds_on, with_values

LATEST_CHANGES = 30


@requires(OFFICER)
def thresholds(request: SignedInRequest) -> HttpResponseBase:
    form = ShownForm(request.GET or None, initial={"day": clock.today()})
    day = (form.is_valid() and form.cleaned_data["day"]) or clock.today()
    in_force = [thresholds_on(market, day) for market in Market]
    changes = ThresholdChange.objects.select_related("made_by")[:LATEST_CHANGES]
    context = {
        "form": form,
        "day": day,
        "markets": list(Market),
        "detectors": [
            (each, _rows(*(limits[key] for limits in in_force))) for key, each in DETECTORS.items()
        ],
        "changes": [
            (change, DETECTORS[change.detector], _rows(with_values(change.detector, change.thresholds)))
            for change in changes
        ],
    }
    return render(request, "detectors/thresholds.html", context)


def _rows(*columns: Any) -> list[tuple[str, list[object]]]:
    return [
        (each.metadata["label"], [getattr(column, each.name) for column in columns])
        for each in fields(columns[0])
    ]


@requires(OFFICER)
def change(request: SignedInRequest, market: str, detector: str) -> HttpResponseBase:
    if market not in Market.values or detector not in DETECTORS:
        raise Http404
    tomorrow = clock.today() + ONE_DAY
    current = asdict(thresholds_on(Market(market), tomorrow)[detector])
    form = CHANGE_FORMS[detector](
        *posted(request), initial={"market": market, "valid_from": tomorrow, **current}
    )
    form.fields["market"].disabled = True  # the values shown are this market's
    if form.is_valid():
        with ShowRefusals(form):
            made = change_thresholds(by=request.user, detector=detector, **form.cleaned_data)
            messages.success(request, _("The thresholds are saved."))
            return redirect(f"{reverse('thresholds')}?day={made.valid_from}")
    context = {"form": form, "title": _("Change thresholds"), "detector": DETECTORS[detector]}
    return render(request, "detectors/change.html", context)
