from django.conf import settings
from django.urls import include, path
from django.views.generic import TemplateView
from drf_spectacular.views import SpectacularAPIView

from exchange import urls as exchange
from exchange.config.desk import desk
from exchange.config.health import healthz
from exchange.config.sandbox import urls as sandbox
from exchange.web import errors
from exchange.web.access import public
from listings import urls as listings
from trading import urls as trading

APPS = [exchange, listings, trading, *([sandbox] if settings.SANDBOX else [])]

urlpatterns = [
    path("healthz", healthz),
    path("desk/", desk, name="desk"),
    path("api/v1/schema/", SpectacularAPIView.as_view(), name="api-schema"),
    path("api/v1/schema/viewer/", public(TemplateView.as_view(template_name="api.html")), name="api-viewer"),
    path("api/v1/", include([route for app in APPS for route in app.api])),
    *(route for app in APPS for route in app.pages),
]

handler400 = errors.bad_request
handler403 = errors.forbidden
handler404 = errors.not_found
handler500 = errors.server_error
