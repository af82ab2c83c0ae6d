from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.i18n import set_language

from exchange.parts import Part
from exchange.web.access import public
from exchange.web.desk import desk
from exchange.web.live import public_events

PART = Part(
    name="web",
    pages=[
        path("desk/", desk, name="desk"),
        path("live/public/", public_events, name="live-public"),
        path("language/", public(set_language), name="set-language"),
    ],
    work_menu={"desk": _("My desk")},
)
