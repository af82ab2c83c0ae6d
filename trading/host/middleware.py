from http import HTTPStatus

from django.http import HttpRequest, HttpResponseBase

from exchange.web.middleware import Handler
from trading.host.throttle import noting_refusals


def too_many_messages(get_response: Handler) -> Handler:
    """A form shows the message limit's refusal like any other. Its page gets the status and the wait here."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        with noting_refusals() as refusals:
            response = get_response(request)
        is_page = response.status_code == HTTPStatus.OK and "text/html" in response.get("Content-Type", "")
        if refusals and is_page:
            response.status_code = refusals[-1].status
            response["Retry-After"] = refusals[-1].wait_seconds
        return response

    return middleware
