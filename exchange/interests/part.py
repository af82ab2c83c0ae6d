from django.urls import path
from django.utils.translation import gettext_lazy as _

from exchange.api.base import viewset
from exchange.interests import api, views
from exchange.parts import Part

PART = Part(
    name="interests",
    pages=[
        path("interests/", views.register, name="interests"),
        path("interests/new/", views.declare, name="declare-interest"),
        path("interests/<int:pk>/end/", views.end, name="end-interest"),
    ],
    api=viewset("interests", api.Interests, "api-interest"),
    desk_actions={"interests": _("Staff interests")},
)
