from django.urls import path
from rest_framework.routers import SimpleRouter

from trading.orders import api as orders_api
from trading.orders import views as orders
from trading.public import api as public_api
from trading.public import views as public

pages = [
    path("", public.overview, name="overview"),
    path("securities/<slug:isin>/", public.security_page, name="security"),
    path("trades/", public.trade_list, name="public-trades"),
    path("trading/", orders.watch_page, name="watch"),
    path("trading/<slug:isin>/", orders.ticket_page, name="ticket"),
    path("orders/", orders.order_list, name="orders"),
    path("orders/<int:pk>/cancel/", orders.cancel, name="cancel-order"),
    path("fills/", orders.fill_list, name="fills"),
    path("live/members/", orders.member_events, name="live-members"),
]

router = SimpleRouter()
router.register("orders", orders_api.Orders, "api-order")
router.register("trades", orders_api.Fills, "api-fill")

api = [
    path("public/trades/", public_api.PublicTrades.as_view()),
    path("public/daily-prices/", public_api.DailyPrices.as_view()),
    path("books/<slug:isin>/", orders_api.BookView.as_view()),
    *router.urls,
]
