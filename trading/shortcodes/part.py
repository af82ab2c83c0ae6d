from django.urls import path
from django.utils.translation import gettext_lazy as _

from exchange.api.base import viewset
from exchange.parts import Part
from trading.shortcodes import api, views
from trading.shortcodes.daily import list_gaps

PART = Part(
    name="short-codes",
    pages=[
        path("short-codes/", views.code_list, name="short-codes"),
        path("short-codes/today/", views.today, name="short-codes-today"),
        path("short-codes/gaps/", views.gap_list, name="short-code-gaps"),
        path("short-codes/new/", views.map_page, name="map-short-code"),
        path("short-codes/upload/", views.import_page, name="upload-short-codes"),
    ],
    api=[
        *viewset("short-codes", api.ShortCodes, "api-short-code"),
        *viewset("short-code-gaps", api.Gaps, "api-short-code-gap"),
    ],
    desk_actions={"short-codes-today": _("Short codes")},
    jobs={list_gaps: 300},
)
