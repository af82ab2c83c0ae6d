from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.views.generic import TemplateView
from drf_spectacular.views import SpectacularAPIView

from exchange.api.views import Time
from exchange.parts import Part
from exchange.web.access import public

PART = Part(
    name="api",
    api=[
        path("schema/", SpectacularAPIView.as_view(), name="api-schema"),
        path("schema/viewer/", public(TemplateView.as_view(template_name="api.html")), name="api-viewer"),
        path("public/time/", Time.as_view()),
    ],
    public_menu={"api-viewer": _("API")},
)
