from django.urls import path

from exchange.accounts.roles import STAFF_ROLES, Role
from exchange.api.base import viewset
from exchange.authority import views
from exchange.authority.reports import mail_waiting_reports
from exchange.parts import Panel, Part

PART = Part(
    name="authority",
    pages=[
        path("authority-reports/", views.report_list, name="authority-reports"),
        path("authority-reports/<int:pk>/attachment/", views.attachment, name="authority-attachment"),
    ],
    api=viewset("authority-reports", views.AuthorityReports, "api-authority-report"),
    panels=[
        Panel(STAFF_ROLES, "authority/desk.html", views.unsent_reports),
        Panel([Role.AUTHORITY], "authority/portal.html", views.latest_reports),
    ],
    jobs={mail_waiting_reports: 300},
)
