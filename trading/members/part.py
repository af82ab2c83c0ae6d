from django.urls import path
from django.utils.translation import gettext_lazy as _

from exchange.parts import Part
from trading.members import api, views
from trading.members.admission import ADMISSION

PART = Part(
    name="members",
    pages=[
        path("trader-limits/", views.limit_list, name="trader-limits"),
        path("trader-limits/<int:trader>/", views.limit_page, name="trader-limit"),
    ],
    api=[
        path("trader-limits/", api.TraderLimits.as_view()),
        path("trader-limits/<int:trader>/", api.LimitOfTrader.as_view()),
    ],
    desk_actions={"trader-limits": _("Traders' limits")},
    procedures=[ADMISSION],
)
