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
            path = reverse("api-outcome", args=[error.market])
            return {"outcome_url": self.request.build_absolute_uri(f"{path}?{query}")}
        return {}
