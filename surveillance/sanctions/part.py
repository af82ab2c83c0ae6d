from django.urls import path

from exchange.parts import Part
from surveillance.sanctions import views
from surveillance.sanctions.procedure import ISSUER_SANCTION

PART = Part(
    name="sanctions",
    pages=[
        path(
            "missed-obligations/<int:pk>/notice/", views.notice_of_missed, name="notice-of-missed-obligation"
        )
    ],
    procedures=[ISSUER_SANCTION],
)
