from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange.accounts.models import User
from exchange.api.base import ExactField, OwnObjects, caller, viewset
from exchange.parts import Routes
from trading import labels
from trading.orders.models import Trade
from trading.supervision import trades
from trading.supervision.api import TAGS, AuctionSerializer
from trading.supervision.explanations import Explanation, explanation_of
from trading.supervision.pricing import trades_explained_to


class ExaminedSerializer(serializers.Serializer[Trade]):
    id = serializers.IntegerField(help_text="The trade's number. For an auction, that of its first trade.")
    market = serializers.CharField()
    isin = serializers.CharField(source="security.isin")
    time = serializers.DateTimeField()
    price = ExactField()


class HeldAuctionSerializer(ExaminedSerializer):
    quantity = serializers.IntegerField(source="volume")


class ExplainedTradeSerializer(ExaminedSerializer):
    quantity = serializers.IntegerField()
    auction = serializers.BooleanField()
    cancelled_at = serializers.DateTimeField(allow_null=True)


class NamedTradeSerializer(ExplainedTradeSerializer):
    buyer = serializers.CharField()
    seller = serializers.CharField()


class SentenceSerializer(serializers.Serializer[Any]):
    text = serializers.CharField()
    clause = serializers.CharField()


class PastLineSerializer(serializers.Serializer[Any]):
    """An order for staff. A party gets price levels, with null for names and hidden quantity."""

    price = ExactField(allow_null=True)
    quantity = serializers.IntegerField()
    orders = serializers.IntegerField()
    hidden = serializers.IntegerField(allow_null=True)
    member = serializers.CharField(allow_null=True)
    trader = serializers.CharField(allow_null=True)
    order_id = serializers.CharField(allow_null=True)


class ExplainedSideSerializer(serializers.Serializer[Any]):
    side = serializers.CharField()
    member = serializers.CharField(source="member.name")
    trader = serializers.CharField(source="trader.name")
    order_id = serializers.CharField(source="order.client_order_id")


class ExplanationSerializer(serializers.Serializer[Explanation]):
    trade = ExplainedTradeSerializer()
    phase = serializers.ChoiceField(labels.choices(labels.PHASES))
    sentences = SentenceSerializer(many=True)
    auction = AuctionSerializer(allow_null=True)
    sides = ExplainedSideSerializer(many=True, help_text="A party gets its own alone.")
    bids = PastLineSerializer(many=True)
    asks = PastLineSerializer(many=True)
    is_cut = serializers.BooleanField(help_text="The book went deeper than is shown.")


@extend_schema(tags=TAGS)
class AllTrades(mixins.ListModelMixin, OwnObjects[Trade]):
    """Every trade of the order books, for market supervisors and surveillance officers."""

    queryset = Trade.objects.none()
    serializer_class = NamedTradeSerializer
    filterset_class = trades.TradeFilters

    def visible_to(self, user: User) -> QuerySet[Trade]:
        return trades.named_trades(user)


@extend_schema(tags=TAGS)
class AllAuctions(mixins.ListModelMixin, OwnObjects[Trade]):
    """Every auction that traded, for market supervisors and surveillance officers."""

    queryset = Trade.objects.none()
    serializer_class = HeldAuctionSerializer
    filterset_class = trades.AuctionFilters

    def visible_to(self, user: User) -> QuerySet[Trade]:
        return trades.auctions(user)


class TradeExplanation(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(tags=TAGS, responses=ExplanationSerializer)
    def get(self, request: Request, trade: int) -> Response:
        """The book as it stood before a trade or its auction, and why the price was what it was."""
        found = get_object_or_404(trades_explained_to(caller(request)), pk=trade)
        return Response(ExplanationSerializer(explanation_of(found, caller(request))).data)


ROUTES: Routes = [
    *viewset("supervision/trades", AllTrades, "api-all-trades"),
    *viewset("supervision/auctions", AllAuctions, "api-all-auctions"),
    path("explanations/<int:trade>/", TradeExplanation.as_view()),
]
