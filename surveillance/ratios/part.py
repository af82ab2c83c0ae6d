from django.urls import path
from django.utils.translation import gettext_lazy as _

from exchange.api.base import viewset
from exchange.parts import Part
from surveillance.ratios import api, breaches, views  # noqa: F401 (`breaches` declares a kind of alert)
from surveillance.ratios.monthly import send_monthly_reports

PART = Part(
    name="ratios",
    pages=[
        path("ratios/", views.ratio_list, name="ratios"),
        path("ratios/reports/", views.report_list, name="ratio-reports"),
        path("ratios/reports/<int:pk>/<slug:kind>/", views.report_file, name="ratio-report"),
    ],
    api=[
        *viewset("ratios", api.Ratios, "api-ratio"),
        *viewset("ratio-reports", api.RatioReports, "api-ratio-report"),
    ],
    desk_actions={"ratios": _("Order-to-trade ratios")},
    jobs={send_monthly_reports: 300},
)
