from django.urls import path
from django.utils.translation import gettext_lazy as _

from exchange.accounts.roles import Role
from exchange.parts import Panel, Part
from trading.screen import views

PART = Part(
    name="screen",
    pages=[
        path("trading/", views.watch_page, name="watch"),
        path("trading/<slug:isin>/", views.ticket_page, name="ticket"),
        path("trading/<slug:isin>/quote/", views.quote_page, name="quote"),
        path("orders/", views.order_list, name="orders"),
        path("orders/<int:pk>/", views.order_page, name="order"),
        path("orders/<int:pk>/cancel/", views.cancel, name="cancel-order"),
        path("fills/", views.fill_list, name="fills"),
        path("live/members/", views.member_events, name="live-members"),
    ],
    work_menu={"watch": _("Trading"), "orders": _("Orders"), "fills": _("Trades")},
    panels=[
        Panel([Role.TRADER], "trading/desk.html", views.own_activity),
        Panel(
            [Role.TRADER, Role.MARKET_SUPERVISOR],
            "trading/watch_lists.html",
            lambda request: {"lists": views.watch_lists(request.user)},
            stream="live-members",
        ),
    ],
)
