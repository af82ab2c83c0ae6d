from collections.abc import Callable
from typing import Any, TypeVar

from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import mixins, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.api.base import ExactField, M, OwnObjects, caller
from exchange.api.forms import valid_form
from exchange.api.schema import request_body
from exchange.parts import Routes
from trading import labels
from trading.orders.models import Order
from trading.supervision import on_request
from trading.supervision.actions import CANCEL_ORDER, CANCEL_ORDERS, SEND_NEWS, Action
from trading.supervision.api import TAGS, Supervisors
from trading.supervision.console import Console, MarketNow
from trading.supervision.forms import MassCancellationForm

Handler = TypeVar("Handler", bound=Callable[..., Response])


class SupervisedSecuritySerializer(serializers.Serializer[Any]):
    isin = serializers.CharField(source="security.isin")
    ticker = serializers.CharField(source="security.ticker")
    phase = serializers.ChoiceField(labels.choices(labels.PHASES), source="book.phase")
    frozen = serializers.BooleanField(source="book.frozen")
    halts = serializers.ListField(child=serializers.CharField(), source="book.controls.halts")
    reference_price = ExactField(source="book.reference_price")
    indicative_price = ExactField(source="book.indicative_price", allow_null=True)


class HourSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    at = serializers.DateTimeField()


class MarketNowSerializer(serializers.Serializer[MarketNow]):
    market = serializers.CharField()
    engine_is_up = serializers.BooleanField(source="load.is_up")
    lag_ms = serializers.IntegerField(source="load.lag_ms")
    queue_length = serializers.IntegerField(source="load.queue_length")
    messages_per_second = serializers.FloatField(source="load.messages_per_second")
    hours = HourSerializer(many=True)
    securities = serializers.SerializerMethodField()

    @extend_schema_field(SupervisedSecuritySerializer(many=True))
    def get_securities(self, market: MarketNow) -> Any:
        rows = [{"security": security, "book": book} for security, book in market.rows]
        return SupervisedSecuritySerializer(rows, many=True).data


class InterruptionSerializer(serializers.Serializer[Any]):
    isin = serializers.CharField(source="security.isin")
    frozen = serializers.BooleanField()
    since = serializers.DateTimeField()


class MemberNowSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="member.pk")
    name = serializers.CharField(source="member.name")
    rates = serializers.DictField(child=serializers.FloatField(), help_text="Messages per second, by market.")
    refused = serializers.IntegerField(help_text="Messages over the limit in the last minute.")


class UndecidedSerializer(serializers.Serializer[Any]):
    reference = serializers.CharField(source="case.reference")
    title = serializers.CharField(source="case.title")
    state = serializers.CharField(source="case.state")
    due = serializers.DateTimeField()


class RateGapSerializer(serializers.Serializer[Any]):
    currency = serializers.CharField()
    latest = serializers.DateField(allow_null=True)


class DeedSerializer(serializers.Serializer[Any]):
    entry = serializers.IntegerField(source="entry.pk")
    time = serializers.DateTimeField()
    by = serializers.CharField(source="entry.trader")
    title = serializers.CharField()
    reason = serializers.CharField(source="entry.reason")
    rejected = serializers.BooleanField()


class ConsoleSerializer(serializers.Serializer[Console]):
    markets = MarketNowSerializer(many=True)
    interruptions = InterruptionSerializer(many=True, help_text="Those that wait for a release.")
    members = MemberNowSerializer(many=True)
    cancellations = UndecidedSerializer(many=True)
    measures = UndecidedSerializer(many=True)
    gaps = RateGapSerializer(many=True, help_text="Exchange rates that are missing or old.")
    actions = DeedSerializer(many=True)


class MembersOrderSerializer(serializers.Serializer[Order]):
    id = serializers.IntegerField()
    client_order_id = serializers.CharField()
    isin = serializers.CharField(source="security.isin")
    side = serializers.CharField()
    price = ExactField(allow_null=True)
    open_quantity = serializers.IntegerField()
    trader = serializers.IntegerField(source="trader_id")
    client = serializers.CharField()
    cancel_pending = serializers.BooleanField()


class ReachedSerializer(serializers.Serializer[Any]):
    orders = serializers.IntegerField(help_text="How many were deleted, or marked to go as soon as they may.")


class SentSerializer(serializers.Serializer[Any]):
    number = serializers.IntegerField()


def _described(action: Action, responses: Any) -> Callable[[Handler], Handler]:
    body = request_body(action.form().fields)
    return extend_schema(
        tags=TAGS, summary=action.label, description=action.guidance, request=body, responses=responses
    )


def _found(user: User, rows: QuerySet[M], pk: int) -> M:
    """For anyone but a supervisor, it does not exist."""
    return get_object_or_404(rows if user.holds(Role.MARKET_SUPERVISOR) else rows.none(), pk=pk)


class ConsoleView(Supervisors):
    @extend_schema(tags=TAGS, responses=ConsoleSerializer)
    def get(self, request: Request) -> Response:
        """Every market's phases and load, and all that waits for the supervisor."""
        if not caller(request).holds(Role.MARKET_SUPERVISOR):
            raise Http404
        return Response(ConsoleSerializer(Console.now()).data)


class SendNews(Supervisors):
    @_described(SEND_NEWS, {201: SentSerializer})
    def post(self, request: Request) -> Response:
        by = caller(request)
        by.require(Role.MARKET_SUPERVISOR)
        number = SEND_NEWS.take(None, valid_form(SEND_NEWS.form, request), by=by)
        return Response({"number": number}, status.HTTP_201_CREATED)


class CancelOrders(Supervisors):
    @_described(CANCEL_ORDERS, ReachedSerializer)
    def post(self, request: Request, member: int) -> Response:
        by = caller(request)
        firm = _found(by, on_request.members(), member)
        form = valid_form(MassCancellationForm, request, member=firm)
        return Response({"orders": CANCEL_ORDERS.take(firm, form, by=by)})


class CancelOrder(Supervisors):
    @_described(CANCEL_ORDER, ReachedSerializer)
    def post(self, request: Request, order: int) -> Response:
        by = caller(request)
        found = _found(by, Order.objects.all(), order)
        return Response({"orders": CANCEL_ORDER.take(found, valid_form(CANCEL_ORDER.form, request), by=by)})


@extend_schema(tags=TAGS)
class MembersOrders(mixins.ListModelMixin, OwnObjects[Order]):
    """A member's open orders."""

    queryset = Order.objects.none()
    serializer_class = MembersOrderSerializer
    filterset_class = on_request.OpenOrderFilters

    def visible_to(self, user: User) -> QuerySet[Order]:
        return on_request.open_orders(_found(user, on_request.members(), self.kwargs["member"]))


ROUTES: Routes = [
    path("supervision/", ConsoleView.as_view()),
    path("supervision/news/", SendNews.as_view()),
    path("supervision/members/<int:member>/orders/", MembersOrders.as_view({"get": "list"})),
    path("supervision/members/<int:member>/cancel/", CancelOrders.as_view()),
    path("supervision/orders/<int:order>/cancel/", CancelOrder.as_view()),
]
