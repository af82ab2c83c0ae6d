from typing import Any

from django.http import Http404, HttpResponseBase
from django.urls import path
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange.accounts.roles import Role
from exchange.api.base import ExactField, caller
from exchange.api.forms import valid_form
from exchange.api.schema import request_body
from exchange.errors import Unavailable
from exchange.parts import Routes
from trading import labels
from trading.books import book_of
from trading.host.client import engine_is_up
from trading.supervision.actions import OF_MARKET, OF_SECURITY, Action
from trading.supervision.export import order_file_response
from trading.supervision.forms import ExportForm
from trading.supervision.standing import Standing
from trading.supervision.views import market_or_404, security_or_404

TAGS = ["supervision"]


def _range(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=ExactField(), help_text="The lowest and the highest price.", **options)


class AuctionRowSerializer(serializers.Serializer[Any]):
    price = ExactField()
    demand = serializers.IntegerField()
    supply = serializers.IntegerField()
    executable = serializers.IntegerField()
    surplus = serializers.IntegerField(help_text="Positive to buy, negative to sell.")


class AuctionSerializer(serializers.Serializer[Any]):
    price = ExactField()
    quantity = serializers.IntegerField()
    rule = serializers.ChoiceField(labels.choices(labels.PRICE_RULES))
    explanation = serializers.CharField()
    clause = serializers.CharField()
    rows = AuctionRowSerializer(many=True)


class StandingSerializer(serializers.Serializer[Standing]):
    phase = serializers.ChoiceField(labels.choices(labels.PHASES))
    frozen = serializers.BooleanField()
    halts = serializers.ListField(child=serializers.ChoiceField(labels.choices(labels.HALTS)))
    reference_price = ExactField()
    static_price = ExactField()
    base_price = ExactField()
    dynamic_corridor = _range()
    static_corridor = _range()
    price_limit = _range(allow_null=True)
    withdrawn = serializers.ListField(child=serializers.ChoiceField(labels.choices(labels.KINDS)))
    scheduled_auctions = serializers.ListField(
        child=serializers.ListField(child=serializers.DateTimeField()), help_text="Each start and end."
    )
    market_makers = serializers.ListField(child=serializers.CharField())
    auction = AuctionSerializer(allow_null=True)


class Supervisors(APIView):
    """Each finds its subject, which is public, and then checks the role."""

    permission_classes = [IsAuthenticated]


class SecurityStanding(Supervisors):
    @extend_schema(tags=TAGS, responses=StandingSerializer)
    def get(self, request: Request, isin: str) -> Response:
        """A security's prices, corridors and halts, and the table of the auction that would run now."""
        security = security_or_404(isin)
        caller(request).require(Role.MARKET_SUPERVISOR)
        if not (engine_is_up(security.market) and (book := book_of(security.market, isin))):
            raise Unavailable(_("The matching engine is not running."))
        return Response(StandingSerializer(Standing.of(security, book)).data)


class OrderFile(Supervisors):
    @extend_schema(tags=TAGS, responses={(200, "text/csv"): OpenApiTypes.BINARY})
    def get(self, request: Request, market: str, day: str) -> HttpResponseBase:
        """A closed day, such as 2026-12-14, as an order file that replays to the same trades."""
        form = ExportForm({"market": market, "day": day})
        if not form.is_valid():
            raise Http404
        return order_file_response(by=caller(request), **form.cleaned_data)


def _view(action: Action) -> Any:
    class Act(Supervisors):
        @extend_schema(
            tags=TAGS,
            summary=action.label,
            description=action.guidance,
            request=request_body(action.form().fields),
            responses={204: None},
        )
        def post(self, request: Request, isin: str = "", market: str = "") -> Response:
            security = security_or_404(isin) if isin else None
            venue = market_or_404(security.market if security else market)
            caller(request).require(Role.MARKET_SUPERVISOR)
            action.take(security or venue, valid_form(action.form, request, market=venue), by=caller(request))
            return Response(status=status.HTTP_204_NO_CONTENT)

    return Act.as_view()


ROUTES: Routes = [
    path("supervision/markets/<slug:market>/days/<slug:day>/", OrderFile.as_view()),
    path("supervision/securities/<slug:isin>/", SecurityStanding.as_view()),
    *(path(f"supervision/securities/<slug:isin>/{key}/", _view(each)) for key, each in OF_SECURITY.items()),
    *(path(f"supervision/markets/<slug:market>/{key}/", _view(each)) for key, each in OF_MARKET.items()),
]
