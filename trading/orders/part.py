from django.urls import path

from exchange.api.base import viewset
from exchange.parts import Part
from trading.orders import api

PART = Part(
    name="orders",
    api=[
        path("books/<slug:isin>/", api.BookView.as_view()),
        path("quotes/", api.Quotes.as_view()),
        *viewset("orders", api.Orders, "api-order"),
        *viewset("trades", api.Fills, "api-fill"),
    ],
)
