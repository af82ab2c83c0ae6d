from django.urls import path
from django.utils.translation import gettext_lazy as _

from exchange.accounts.roles import Role
from exchange.api.base import viewset
from exchange.parts import Panel, Part
from listings.obligations import api, events, missed, views, watch

PART = Part(
    name="obligations",
    pages=[
        path("obligations/", views.calendar, name="obligations"),
        path("obligations/event/", views.event, name="obligation-event"),
        path("obligations/rate/", views.rate, name="obligation-rate"),
        path("obligations/feeds/<slug:secret>.ics", views.calendar_feed, name="obligation-feed"),
        path("obligations/<int:issuer>/financial-year/", views.financial_year, name="financial-year"),
        path("obligations/<int:issuer>/feed/", views.subscription, name="obligation-subscription"),
        path("obligations/<int:issuer>/<slug:key>/", views.obligation, name="obligation"),
        path("obligations/<int:issuer>/<slug:key>/publish/", views.answer, name="obligation-answer"),
        path("missed-obligations/", missed.missed_list, name="missed-obligations"),
    ],
    api=[
        path("obligations/", api.Obligations.as_view()),
        path("obligations/events/", api.Events.as_view()),
        path("obligations/rates/", api.Rates.as_view()),
        path("obligations/<int:issuer>/events/<slug:key>/", api.Event.as_view()),
        path("obligations/<int:issuer>/financial-year/", api.Year.as_view()),
        path("obligations/<int:issuer>/feed/", api.Feed.as_view()),
        *viewset("missed-obligations", api.Missed, "api-missed-obligation"),
    ],
    work_menu={"obligations": _("Obligations"), "missed-obligations": _("Missed obligations")},
    panels=[
        Panel([Role.ISSUER], "obligations/desk.html", views.desk_panel),
        Panel(
            [Role.LISTING_OFFICER], "obligations/missed.html", missed.missed_panel
        ),  # surveillance has alerts
    ],
    subscribers={
        "disclosure.published": watch.disclosure_published,
        "issuer.contacts-changed": events.contacts_changed,
    },
    jobs={watch.review_all: 60},
)
