import django_filters
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers

from exchange.api.base import ExactField, Public
from exchange.markets.market import Market
from trading.public.models import DailyPrice, PublicTrade


class BySecurity(django_filters.FilterSet):
    isin = django_filters.CharFilter("security__isin")
    market = django_filters.ChoiceFilter("security__market", choices=Market.choices)


class PublicTradeSerializer(serializers.ModelSerializer[PublicTrade]):
    isin = serializers.CharField(source="security.isin")
    price = ExactField()

    class Meta:
        model = PublicTrade
        fields = ["isin", "time", "price", "quantity", "auction", "negotiated", "cancelled"]


class DailyPriceSerializer(serializers.ModelSerializer[DailyPrice]):
    isin = serializers.CharField(source="security.isin")
    open = ExactField()
    high = ExactField()
    low = ExactField()
    close = ExactField()
    average = ExactField(help_text="Weighted by quantity.")

    class Meta:
        model = DailyPrice
        fields = ["isin", "day", "open", "high", "low", "close", "average", "volume", "trades"]


@extend_schema(tags=["public"])
class PublicTrades(Public, generics.ListAPIView[PublicTrade]):
    """Trades whose market's delay has passed, newest first.

    Negotiated and cancelled ones count in no price or volume. A cancellation waits out the delay too.
    """

    queryset = PublicTrade.objects.select_related("security")
    serializer_class = PublicTradeSerializer
    filterset_class = BySecurity
    ordering = ("-time", "-pk")


@extend_schema(tags=["public"])
class DailyPrices(Public, generics.ListAPIView[DailyPrice]):
    """Each day's prices, from the trades published so far."""

    queryset = DailyPrice.objects.select_related("security")
    serializer_class = DailyPriceSerializer
    filterset_class = BySecurity
    ordering = ("-day", "-pk")
