from typing import Any

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, status, viewsets
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange import clock
from exchange.accounts.models import User
from exchange.api.base import ExactField, OwnObjects, caller, valid
from exchange.errors import Unavailable
from listings.securities.models import Security, tradable_on
from trading.books import book_of
from trading.host.client import engine_is_up
from trading.labels import EXECUTIONS, PHASES, SIDES
from trading.members.models import markets_open_to
from trading.orders import entry
from trading.orders.forms import CLIENT_ORDER_ID, PRICE_DIGITS, PRICE_PLACES
from trading.orders.grids import ApiOrderFilters, FillFilters
from trading.orders.models import Fill, Order


class NewOrderSerializer(serializers.Serializer[Any]):
    client_order_id = serializers.RegexField(
        CLIENT_ORDER_ID, help_text="Your own id, used once per market. Sent again, it gets the first answer."
    )
    security = serializers.CharField(max_length=12, help_text="An ISIN or a ticker.")
    side = serializers.ChoiceField(list(SIDES.items()))
    quantity = serializers.IntegerField(min_value=1, max_value=10**13)
    price = serializers.DecimalField(PRICE_DIGITS + PRICE_PLACES, PRICE_PLACES)
    execution = serializers.ChoiceField(list(EXECUTIONS.items()), default="")

    def validate_security(self, name: str) -> Security:
        if security := Security.objects.filter(Q(isin=name.upper()) | Q(ticker=name.upper())).first():
            return security
        raise serializers.ValidationError(_("No listed security has this ISIN or ticker."))

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        """An ignored `stop_price`, or a misspelt `execution`, would enter an order that nobody meant."""
        if unknown := self.initial_data.keys() - self.fields.keys():
            raise serializers.ValidationError(
                {name: [_("There is no such field.")] for name in sorted(unknown)}
            )
        return attrs


class OrderSerializer(serializers.ModelSerializer[Order]):
    isin = serializers.CharField(source="security.isin")
    price = ExactField()

    class Meta:
        model = Order
        fields = [
            *("id", "client_order_id", "market", "isin", "side", "quantity", "price", "execution"),
            *("entered_at", "status", "filled", "open_quantity", "deletion_reason"),
        ]


class FillSerializer(serializers.ModelSerializer[Fill]):
    client_order_id = serializers.CharField(source="order.client_order_id")
    side = serializers.ChoiceField(list(SIDES.items()), source="order.side")
    isin = serializers.CharField(source="trade.security.isin")
    time = serializers.DateTimeField(source="trade.time")
    price = ExactField(source="trade.price")
    quantity = serializers.IntegerField(source="trade.quantity")
    auction = serializers.BooleanField(source="trade.auction")

    class Meta:
        model = Fill
        fields = ["trade", "order", "client_order_id", "isin", "side", "time", "price", "quantity", "auction"]


class LevelSerializer(serializers.Serializer[Any]):
    price = ExactField()
    quantity = serializers.IntegerField()
    orders = serializers.IntegerField()


class BookSerializer(serializers.Serializer[Any]):
    phase = serializers.ChoiceField(list(PHASES.items()))
    reference_price = ExactField()
    bids = LevelSerializer(many=True)
    asks = LevelSerializer(many=True)
    indicative_price = ExactField(allow_null=True)
    indicative_quantity = serializers.IntegerField(allow_null=True)


@extend_schema(tags=["trading"])
class Orders(OwnObjects[Order], viewsets.ReadOnlyModelViewSet[Order]):
    """Your firm's orders."""

    queryset = Order.objects.none()
    serializer_class = OrderSerializer
    filterset_class = ApiOrderFilters

    def visible_to(self, user: User) -> QuerySet[Order]:
        return entry.orders_of(user)

    @extend_schema(request=NewOrderSerializer, responses={201: OrderSerializer, 200: OrderSerializer})
    def create(self, request: Request) -> Response:
        """Enter a limit order. The answer follows the commit: 201, or 200 if the id was sent before."""
        order, repeated = entry.enter_order(trader=caller(request), **valid(NewOrderSerializer, request))
        return Response(
            OrderSerializer(order).data, status.HTTP_200_OK if repeated else status.HTTP_201_CREATED
        )

    @extend_schema(responses={200: OrderSerializer})
    def destroy(self, request: Request, pk: Any) -> Response:
        """Cancel what is still open of an order."""
        return Response(OrderSerializer(entry.cancel_order(self.get_object(), trader=caller(request))).data)


@extend_schema(tags=["trading"])
class Fills(OwnObjects[Fill], mixins.ListModelMixin):
    """Your firm's side of each of its trades, as they happen."""

    queryset = Fill.objects.none()
    serializer_class = FillSerializer
    filterset_class = FillFilters

    def visible_to(self, user: User) -> QuerySet[Fill]:
        return entry.fills_of(user)


class BookView(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(tags=["trading"], responses=BookSerializer)
    def get(self, request: Request, isin: str) -> Response:
        """The book, 20 levels deep, on a market where your firm trades."""
        markets = markets_open_to(caller(request))
        security = get_object_or_404(tradable_on(clock.today()), market__in=markets, isin=isin)
        if not (engine_is_up(security.market) and (book := book_of(security.market, isin))):
            raise Unavailable(_("The matching engine is not running."))
        return Response(BookSerializer(book).data)
