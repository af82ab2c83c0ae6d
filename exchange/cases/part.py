from django.urls import path
from django.utils.translation import gettext_lazy as _

from exchange.accounts.roles import Role
from exchange.api.base import viewset
from exchange.cases import api, desk, letters, steps, views
from exchange.parts import Panel, Part

PART = Part(
    name="cases",
    pages=[
        path("cases/", views.case_list, name="cases"),
        path("cases/new/<slug:key>/", views.open_page, name="open-case"),
        path("cases/<slug:reference>/", views.case_page, name="case"),
        path("cases/<slug:reference>/files/<int:pk>/", views.case_file, name="case-file"),
        path("cases/<slug:reference>/<slug:key>/", views.step_page, name="case-step"),
    ],
    api=[
        path("cases/<slug:reference>/files/<int:file>/", api.CaseFile.as_view(), name="api-case-file"),
        *viewset("cases", api.Cases, "api-case"),
    ],
    work_menu={"cases": _("Cases")},
    panels=[Panel(list(Role), "cases/desk.html", desk.queues)],
    subscribers={"calendar.changed": steps.copy_open_deadlines, "case.step-taken": letters.announce_step},
)
