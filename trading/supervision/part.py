from django.urls import path
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.roles import Role
from exchange.parts import Panel, Part
from exchange.rates.services import KEEPERS
from trading.host.rates import gaps
from trading.supervision import api, standing, views

PART = Part(
    name="supervision",
    pages=[
        path("supervision/", views.overview, name="supervision"),
        path("supervision/order-file/", views.export_page, name="export-day"),
        path("supervision/markets/<slug:market>/<slug:key>/", views.market_action, name="market-action"),
        path("supervision/securities/<slug:isin>/", views.security_page, name="supervise-security"),
        path("supervision/securities/<slug:isin>/<slug:key>/", views.security_action, name="security-action"),
    ],
    api=api.ROUTES,
    work_menu={"supervision": _("Supervision")},
    panels=[
        Panel(
            [Role.MARKET_SUPERVISOR],
            "supervision/waiting.html",
            lambda request: {"waiting": standing.awaiting_release()},
            stream="live-members",
        ),
        Panel(KEEPERS, "supervision/gaps.html", lambda request: {"gaps": gaps(clock.today())}),
    ],
)
