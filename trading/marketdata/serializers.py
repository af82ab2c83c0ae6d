"""Nothing here names a member or an order (XB III 7.1.3)."""

from typing import Any

from rest_framework import serializers

from exchange.api.base import ExactField
from exchange.api.streams import AfterSerializer, LimitSerializer, ThroughSerializer
from trading import labels
from trading.labels import choices
from trading.marketdata.models import TickKind
from trading.orders.models import Trade, TradeKind
from trading.orders.serializers import BookSerializer, LevelSerializer


class OneSecuritySerializer(serializers.Serializer[Any]):
    isin = serializers.RegexField(r"^[A-Z0-9]{12}\Z", required=False, help_text="Only this security.")


class PageQuerySerializer(LimitSerializer, OneSecuritySerializer):
    pass


class StreamQuerySerializer(AfterSerializer, OneSecuritySerializer):
    pass


class BestPricesSerializer(serializers.Serializer[Any]):
    isin = serializers.CharField()
    ticker = serializers.CharField()
    phase = serializers.ChoiceField(choices(labels.PHASES))
    frozen = serializers.BooleanField()
    reference_price = ExactField()
    indicative_price = ExactField(allow_null=True)
    indicative_quantity = serializers.IntegerField(allow_null=True)
    bid = LevelSerializer(allow_null=True)
    ask = LevelSerializer(allow_null=True)


class DepthSerializer(BookSerializer):
    isin = serializers.CharField()


class TapeTradeSerializer(serializers.ModelSerializer[Trade]):
    isin = serializers.CharField(source="security.isin")
    price = ExactField()
    negotiated = serializers.SerializerMethodField()
    cancelled = serializers.SerializerMethodField(help_text="As it stands now.")

    class Meta:
        model = Trade
        fields = ["id", "isin", "time", "price", "quantity", "auction", "negotiated", "cancelled"]

    def get_negotiated(self, trade: Trade) -> bool:
        return trade.kind == TradeKind.NEGOTIATED

    def get_cancelled(self, trade: Trade) -> bool:
        return trade.cancelled_at is not None


class TapeSerializer(ThroughSerializer):
    results = TapeTradeSerializer(many=True)


class TickSerializer(serializers.Serializer[Any]):
    sequence = serializers.IntegerField(help_text="Counts the market's events, from 1.")
    kind = serializers.ChoiceField(TickKind.choices)
    isin = serializers.CharField()
    time = serializers.DateTimeField()
    phase = serializers.ChoiceField(choices(labels.PHASES), allow_null=True)
    trade = TapeTradeSerializer(allow_null=True)


class TickPageSerializer(ThroughSerializer):
    results = TickSerializer(many=True)
