from django.urls import path
from django.utils.translation import gettext_lazy as _

from exchange.api.base import viewset
from exchange.parts import Panel, Part
from surveillance.alerts import api, sources, views
from surveillance.alerts.forms import ACTIONS
from surveillance.alerts.queries import OFFICER

PART = Part(
    name="alerts",
    pages=[
        path("alerts/", views.inbox, name="alerts"),
        path("alerts/<int:pk>/", views.alert_page, name="alert"),
        path("alerts/<int:pk>/book/", views.book_step, name="alert-book"),
        path("alerts/<int:pk>/orders/", views.order_list, name="alert-orders"),
        path("alerts/<int:pk>/evidence/<int:number>/", views.evidence_file, name="alert-evidence"),
        *(
            path(f"alerts/<int:pk>/{key}/", views.action_page, {"key": key}, name=f"alert-{key}")
            for key in ACTIONS
        ),
    ],
    api=viewset("alerts", api.Alerts, "api-alert"),
    work_menu={"alerts": _("Alerts")},
    panels=[Panel([OFFICER], "alerts/desk.html", views.desk_panel)],
    subscribers={
        "deal.outside-conditions": sources.deal_outside_conditions,
        "short-codes.missing": sources.short_codes_missing,
        "obligation.missed": sources.obligation_missed,
    },
)
