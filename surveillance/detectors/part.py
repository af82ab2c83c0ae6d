from django.urls import path
from django.utils.translation import gettext_lazy as _

from exchange.parts import Part
from surveillance.detectors import api, views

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
