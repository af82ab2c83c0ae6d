from django.urls import path
from django.utils.translation import gettext_lazy as _

from exchange.accounts.roles import Role
from exchange.api.base import viewset
from exchange.cases import api, desk, escalation, formal_letters, letters, remark_views, steps, views
from exchange.parts import Panel, Part

PART = Part(
    name="cases",
    pages=[
        path("cases/", views.case_list, name="cases"),
        path("cases/new/<slug:key>/", views.open_page, name="open-case"),
        path("cases/<slug:reference>/", views.case_page, name="case"),
        path("cases/<slug:reference>/files/<slug:token>/", views.case_file, name="case-file"),
        path("cases/<slug:reference>/notes/new/", remark_views.note_page, name="case-note"),
        path("cases/<slug:reference>/messages/new/", remark_views.message_page, name="case-message"),
        path("cases/<slug:reference>/assignee/change/", remark_views.change_assignee, name="case-assignee"),
        path("cases/<slug:reference>/<slug:key>/", views.step_page, name="case-step"),
    ],
    api=[
        path("cases/<slug:reference>/files/<slug:token>/", api.CaseFile.as_view(), name="api-case-file"),
        *viewset("cases", api.Cases, "api-case"),
    ],
    work_menu={"cases": _("Cases")},
    panels=[Panel(list(Role), "cases/desk.html", desk.queues)],
    subscribers={
        "calendar.changed": steps.copy_open_deadlines,
        "case.step-taken": letters.announce_step,
        "case.letter-written": formal_letters.print_and_send,
    },
    jobs={escalation.escalate: 60},
)
