"""What the order path's refusals add to the API's usual error."""

from typing import Any

from django.urls import reverse
from django.utils.http import urlencode
from rest_framework.response import Response
from rest_framework.views import APIView

from trading.host.client import OutcomeUnknown
from trading.host.throttle import TooManyMessages
from trading.orders.outcomes import reference_of


class Gateway(APIView):
    def handle_exception(self, exc: Exception) -> Response:
        response = super().handle_exception(exc)
        response.data |= self.advice(exc)
        if isinstance(exc, TooManyMessages):
            response["Retry-After"] = exc.wait_seconds
        return response

    def advice(self, error: Exception) -> dict[str, Any]:
        if isinstance(error, TooManyMessages):
            return {"retry_after_ms": error.wait_ms}
        if isinstance(error, OutcomeUnknown):
            query = urlencode({"reference": reference_of(error.request.id)})
            paths = {market: reverse("api-outcome", args=[market]) for market in error.markets}
            urls = {
                market: self.request.build_absolute_uri(f"{path}?{query}") for market, path in paths.items()
            }
            return {"outcome_url": urls[error.markets[0]], "outcome_urls": urls}
        return {}
