import django_filters
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets

from exchange.api.base import ExactField, Public
from exchange.markets.market import Market
from exchange.web.grids import SearchFilter
from listings.securities.models import Security


class SecurityFilters(django_filters.FilterSet):
    q = SearchFilter("ticker", "isin", "name", "issuer__name")
    market = django_filters.ChoiceFilter(label=_("Market"), choices=Market.choices)


class SecuritySerializer(serializers.ModelSerializer[Security]):
    issuer = serializers.CharField(source="issuer.name", allow_null=True)
    face_value = ExactField(allow_null=True)
    coupon_rate = ExactField(allow_null=True)
    registration_price = ExactField()
    tick = ExactField()

    class Meta:
        model = Security
        exclude = ["id"]


@extend_schema(tags=["public"])
class PublicSecurities(Public, viewsets.ReadOnlyModelViewSet[Security]):
    """The security list."""

    queryset = Security.objects.select_related("issuer")
    serializer_class = SecuritySerializer
    filterset_class = SecurityFilters
    lookup_field = "isin"
    lookup_value_regex = "[A-Za-z0-9]+"
    ordering = ("ticker",)
