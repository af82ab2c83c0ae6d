from django.urls import path
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.roles import Role
from exchange.parts import Panel, Part
from exchange.rates.services import KEEPERS
from trading.host.rates import gaps
from trading.supervision import api, console, console_api, trades, trades_api, views
from trading.supervision.following import follow_actions
from trading.supervision.measures import MEASURE

PART = Part(
    name="supervision",
    pages=[
        path("supervision/", views.overview, name="supervision"),
        path("supervision/order-file/", views.export_page, name="export-day"),
        path("supervision/markets/<slug:market>/<slug:key>/", views.market_action, name="market-action"),
        path("supervision/securities/<slug:isin>/", views.security_page, name="supervise-security"),
        path("supervision/securities/<slug:isin>/<slug:key>/", views.security_action, name="security-action"),
        path("supervision/news/", views.send_news, name="send-member-news"),
        path("supervision/members/<int:member>/", views.member_orders, name="supervise-member"),
        path("supervision/members/<int:member>/cancel/", views.cancel_orders, name="cancel-for-member"),
        path("supervision/orders/<int:order>/cancel/", views.cancel_order, name="cancel-order-for-member"),
        path("supervision/trades/", trades.trade_list, name="all-trades"),
        path("supervision/auctions/", trades.auction_list, name="all-auctions"),
        path("explanations/<int:pk>/", trades.explanation_page, name="explain-trade"),
    ],
    api=[*api.ROUTES, *console_api.ROUTES, *trades_api.ROUTES],
    desk_actions={"all-trades": _("All trades")},
    procedures=[MEASURE],
    jobs={follow_actions: 1},
    work_menu={"supervision": _("Supervision")},
    panels=[
        Panel(
            [Role.MARKET_SUPERVISOR],
            "supervision/waiting.html",
            lambda request: {"waiting": console.awaiting_release()},
            stream="live-members",
            urgent=True,
        ),
        Panel(KEEPERS, "supervision/gaps.html", lambda request: {"gaps": gaps(clock.today())}),
    ],
)
