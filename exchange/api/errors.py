"""Every error has one shape: `code`, `detail`, and where they apply `clause` and `errors` by field."""

from typing import Any

from django.http import Http404
from django.utils.translation import gettext as _
from rest_framework import exceptions
from rest_framework.response import Response
from rest_framework.views import exception_handler

from exchange.errors import Refused


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, Refused):
        body: dict[str, Any] = {"code": error.code, "detail": str(error.reason), "clause": error.clause}
        if error.field:
            body["errors"] = {error.field: [str(error)]}
        return Response(body, error.status)
    if isinstance(error, Http404):
        error = exceptions.NotFound()
    response = exception_handler(error, context)
    if response and isinstance(error, exceptions.ValidationError):
        response.data = {"code": "invalid", "detail": _("Some fields are not valid."), "errors": error.detail}
    elif response and isinstance(error, exceptions.APIException):
        response.data = {"code": error.default_code.replace("_", "-"), "detail": error.detail}
    return response
