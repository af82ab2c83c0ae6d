from django.urls import path
from django.utils.translation import gettext_lazy as _

from exchange.accounts.roles import Role
from exchange.api.base import viewset
from exchange.parts import Panel, Part
from surveillance.sanctions import api, effects, payments, register, respondents, views
from surveillance.sanctions.procedure import ISSUER_SANCTION, MEMBER_SANCTION, TRADER_SANCTION

PART = Part(
    name="sanctions",
    pages=[
        path("sanctions/", register.sanction_list, name="sanctions"),
        path("sanction-cases/new/", views.start_page, name="open-sanction"),
        path("own-sanctions/<slug:reference>/", views.own_case, name="own-sanction"),
        path("own-sanctions/<slug:reference>/<slug:key>/", views.answer_page, name="answer-sanction"),
        path("own-sanctions/<slug:reference>/files/<slug:token>/", views.own_file, name="own-sanction-file"),
        path(
            "missed-obligations/<int:pk>/notice/", views.notice_of_missed, name="notice-of-missed-obligation"
        ),
    ],
    api=[
        path("public/sanctions/", register.PublicSanctions.as_view()),
        path("sanction-cases/", api.StartCase.as_view()),
        path("sanction-cases/<slug:reference>/history/", api.History.as_view()),
        path("own-sanctions/<slug:reference>/files/<slug:token>/", api.OwnFile.as_view()),
        *viewset("own-sanctions", api.OwnSanctions, "api-own-sanction"),
    ],
    public_menu={"sanctions": _("Sanctions")},
    desk_actions={"open-sanction": _("Open a sanction case")},
    panels=[Panel([Role.TRADER], "sanctions/desk.html", views.traders_panel, urgent=True)],
    procedures=[ISSUER_SANCTION, MEMBER_SANCTION, TRADER_SANCTION],
    subscribers={
        "case.step-taken": respondents.write_to_trader,
        "fine.paid": payments.follow_payment,
        "fine.reopened": payments.follow_reversal,
        "fine.overdue": payments.propose_for_unpaid,
    },
    jobs={effects.end_what_is_due: 30},
)
