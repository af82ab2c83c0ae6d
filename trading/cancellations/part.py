from django.urls import path

from exchange.accounts.roles import Role
from exchange.api.base import viewset
from exchange.parts import Panel, Part
from trading.cancellations import api, notices, procedures, services, views

PART = Part(
    name="cancellations",
    pages=[
        path("fills/<int:pk>/cancellation/", views.request_page, name="request-cancellation"),
        path("fills/<int:pk>/amend/", views.amendment_page, name="amend-fill"),
    ],
    api=[
        path("trades/<int:pk>/details/", api.FillDetails.as_view()),
        *viewset("cancellations", api.Cancellations, "api-cancellation"),
    ],
    panels=[
        Panel(
            [Role.TRADER], "cancellations/desk.html", views.members_panel, stream="live-members", urgent=True
        ),
        Panel(
            [Role.MARKET_SUPERVISOR, Role.SIGNATORY],
            "cancellations/staff_desk.html",
            views.staff_panel,
            urgent=True,
        ),
    ],
    procedures=[procedures.IN_WRITING, procedures.BY_PHONE],
    subscribers={
        "resolution.printed": notices.send_resolution,
        "trade.cancelled": services.prompt_price_reset,
    },
    jobs={services.lapse_overdue: 10},
)
