from django.urls import path
from django.utils.translation import gettext_lazy as _

from exchange.accounts.roles import Role
from exchange.api.base import viewset
from exchange.parts import Panel, Part
from trading.deals import api, services, suspensions, views

PART = Part(
    name="deals",
    pages=[
        path("deals/", views.deal_list, name="deals"),
        path("deals/new/", views.entry_page, name="enter-deal"),
        path("deals/<int:pk>/", views.deal_page, name="deal"),
        path("deals/<int:pk>/decline/", views.end_deal, {"declines": True}, name="decline-deal"),
        path("deals/<int:pk>/withdraw/", views.end_deal, {"declines": False}, name="withdraw-deal"),
    ],
    api=viewset("deals", api.Deals, "api-deal"),
    desk_actions={"deals": _("Negotiated deals")},
    panels=[
        Panel([Role.TRADER], "deals/desk.html", views.traders_panel, stream="live-members", urgent=True),
    ],
    procedures=[suspensions.SUSPENSION, suspensions.RESUMPTION],
    subscribers={"trade.amended": services.recheck_capacities},
    jobs={services.lapse_unconfirmed: 10},
)
