"""An issuer changes its contacts by itself. Its other data change by an amendment request (Annex 4)."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.api.base import caller
from exchange.api.forms import valid_form
from exchange.api.schema import request_body
from exchange.web.access import SignedInRequest, requires
from exchange.web.forms import Form, posted
from listings.issuers.fields import CONTACTS
from listings.issuers.models import details_of
from listings.issuers.services import change_contacts

ContactsForm: Any = type("ContactsForm", (Form,), dict(CONTACTS))


def _own_firm(user: User, pk: int) -> Firm:
    return get_object_or_404(Firm, pk=pk, grants__user=user, grants__role=Role.ISSUER)


@requires(Role.ISSUER)
def contacts_page(request: SignedInRequest, pk: int) -> HttpResponse:
    firm = _own_firm(request.user, pk)
    form = ContactsForm(*posted(request), initial=details_of(firm))
    if form.is_valid():
        change_contacts(firm, by=request.user, **form.cleaned_data)
        messages.success(request, _("The contacts are saved."))
        return redirect("request-drafts")
    return render(request, "issuers/contacts.html", {"firm": firm, "form": form})


@extend_schema(
    tags=["requests"], responses={200: {"type": "object", "additionalProperties": {"type": "string"}}}
)
class Details(APIView):
    permission_classes = [IsAuthenticated]

    def get(self, request: Request, pk: int) -> Response:
        """What the operator holds on your firm, by the names of the general form's rows."""
        return Response(details_of(_own_firm(caller(request), pk)))

    @extend_schema(request=request_body(CONTACTS))
    def put(self, request: Request, pk: int) -> Response:
        """Replace the three contacts."""
        firm = _own_firm(caller(request), pk)
        change_contacts(firm, by=caller(request), **valid_form(ContactsForm, request).cleaned_data)
        return Response(details_of(firm))
