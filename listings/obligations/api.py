from typing import Any

from django import forms
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, status
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.api.base import OwnObjects, caller
from exchange.api.forms import valid_form
from exchange.api.schema import request_body
from listings.disclosures.api import DisclosureSerializer
from listings.obligations import events, feed, services
from listings.obligations.accounts import financial_year_of
from listings.obligations.forms import EventForm, RateForm, YearForm
from listings.obligations.missed import MissedFilters, all_missed
from listings.obligations.models import FinancialYear, MissedObligation
from listings.obligations.obligation import State
from listings.obligations.queries import find, obligations_for, own_issuer
from listings.obligations.watch import WATCHERS


class ObligationSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    issuer = serializers.IntegerField(source="issuer.pk")
    task = serializers.CharField()
    state = serializers.CharField(help_text=", ".join(State.values))
    category = serializers.CharField(allow_null=True)
    security = serializers.CharField(source="security.isin", allow_null=True)
    concerns = serializers.DateField(allow_null=True)
    opens_at = serializers.DateTimeField(allow_null=True)
    day = serializers.DateField()
    hour = serializers.TimeField(allow_null=True, help_text="Budapest time. None: the whole day counts.")
    reasoning = serializers.CharField()
    clause = serializers.CharField()
    disclosure = serializers.IntegerField(source="met_by.pk", allow_null=True)


class FinancialYearSerializer(serializers.ModelSerializer[FinancialYear]):
    class Meta:
        model = FinancialYear
        exclude = ["id"]


class FeedAddressSerializer(serializers.Serializer[Any]):
    url = serializers.CharField()


class MissedObligationSerializer(serializers.ModelSerializer[MissedObligation]):
    issuer_name = serializers.CharField(source="issuer.name")
    security = serializers.CharField(source="security.isin", allow_null=True)

    class Meta:
        model = MissedObligation
        exclude = ["key"]


def _body(form: type[forms.Form], *, without: str = "") -> dict[str, Any]:
    body = request_body({name: field for name, field in form.base_fields.items() if name != without})
    if "security" in (fields := body["application/json"]["properties"]):
        fields["security"] |= {"type": "string", "title": "ISIN"}
    return body


class IssuerView(APIView):
    permission_classes = [IsAuthenticated]

    def asked(self, form: type[forms.Form], **kwargs: Any) -> dict[str, Any]:
        user = caller(self.request)
        if not user.holds(Role.ISSUER):
            user.require(Role.ISSUER)
        return {"by": user, **valid_form(form, self.request, user=user, **kwargs).cleaned_data}


@extend_schema(tags=["obligations"])
class Obligations(IssuerView):
    @extend_schema(responses=ObligationSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Yours, by deadline. Meet one with a disclosure of its `category`, `security` and `concerns`."""
        return Response(ObligationSerializer(obligations_for(caller(request)), many=True).data)


@extend_schema(tags=["obligations"])
class Events(IssuerView):
    @extend_schema(request=_body(EventForm), responses={201: ObligationSerializer})
    def post(self, request: Request) -> Response:
        """Record that something has happened, and get its deadline."""
        event = events.record_event(**self.asked(EventForm))
        return Response(ObligationSerializer(find(event.issuer, event.pk)).data, status.HTTP_201_CREATED)


@extend_schema(tags=["obligations"])
class Event(IssuerView):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, issuer: int, key: str) -> Response:
        """Withdraw an event that was recorded by mistake."""
        events.withdraw_event(find(own_issuer(caller(request), issuer), key), by=caller(request))
        return Response(status=status.HTTP_204_NO_CONTENT)


@extend_schema(tags=["obligations"])
class Rates(IssuerView):
    @extend_schema(request=_body(RateForm, without="issuer"), responses={201: DisclosureSerializer})
    def post(self, request: Request) -> Response:
        """Report a floating rate, and so publish it."""
        item = services.report_rate(**self.asked(RateForm))
        return Response(DisclosureSerializer(item).data, status.HTTP_201_CREATED)


@extend_schema(tags=["obligations"], responses=FinancialYearSerializer)
class Year(IssuerView):
    def get(self, request: Request, issuer: int) -> Response:
        """What the deadlines of your accounts follow from."""
        return Response(FinancialYearSerializer(financial_year_of(own_issuer(caller(request), issuer))).data)

    @extend_schema(request=_body(YearForm, without="issuer"))
    def put(self, request: Request, issuer: int) -> Response:
        """State your financial year."""
        asked = self.asked(YearForm, issuer=own_issuer(caller(request), issuer))
        return Response(FinancialYearSerializer(services.state_financial_year(**asked)).data)


@extend_schema(tags=["obligations"], request=None)
class Feed(IssuerView):
    @extend_schema(responses={201: FeedAddressSerializer})
    def post(self, request: Request, issuer: int) -> Response:
        """Get a secret iCalendar address. Your earlier one stops."""
        address = feed.issue_feed(by=caller(request), issuer=own_issuer(caller(request), issuer))
        return Response({"url": address}, status.HTTP_201_CREATED)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, issuer: int) -> Response:
        """Revoke your address."""
        feed.revoke_feed(by=caller(request), issuer=own_issuer(caller(request), issuer))
        return Response(status=status.HTTP_204_NO_CONTENT)


@extend_schema(tags=["obligations"])
class Missed(OwnObjects[MissedObligation], mixins.ListModelMixin):
    """What issuers have missed, for listing and surveillance officers."""

    queryset = MissedObligation.objects.none()
    serializer_class = MissedObligationSerializer
    filterset_class = MissedFilters

    def visible_to(self, user: User) -> QuerySet[MissedObligation]:
        return all_missed() if user.holds(*WATCHERS) else all_missed().none()
