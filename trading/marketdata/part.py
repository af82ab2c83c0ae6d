from django.urls import path

from exchange.parts import Part
from trading.marketdata import api

PART = Part(
    name="market-data",
    api=[
        path("market-data/<slug:market>/prices/", api.BestPrices.as_view()),
        path("market-data/<slug:market>/depth/<slug:isin>/", api.Depth.as_view()),
        path("market-data/<slug:market>/tape/", api.Tape.as_view()),
        path("market-data/<slug:market>/events/", api.Events.as_view()),
        path("market-data/<slug:market>/stream/", api.Stream.as_view()),
    ],
)
