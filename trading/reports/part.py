from django.urls import path

from exchange.parts import Part
from trading.reports import api

PART = Part(
    name="reports",
    api=[
        path("reports/<slug:market>/", api.ReportPages.as_view()),
        path("reports/<slug:market>/stream/", api.ReportStream.as_view()),
    ],
)
