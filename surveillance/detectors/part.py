from django.urls import path
from django.utils.translation import gettext_lazy as _

from exchange.parts import Part
from surveillance.alerts.kinds import AlertKind
from surveillance.detectors import api, views
from surveillance.detectors.catalogue import DETECTORS

KINDS = [AlertKind(each.key, each.label, each.describe) for each in DETECTORS.values()]

PART = Part(
    name="detectors",
    pages=[
        path("surveillance/thresholds/", views.thresholds, name="thresholds"),
        path(
            "surveillance/thresholds/<slug:market>/<slug:detector>/", views.change, name="change-thresholds"
        ),
    ],
    api=api.ROUTES,
    desk_actions={"thresholds": _("Alert thresholds")},
)
