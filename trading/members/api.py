from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange.api.base import ExactField, caller
from exchange.api.forms import valid_form
from exchange.api.schema import request_body
from trading.members import limits
from trading.members.forms import LimitForm
from trading.members.models import TraderLimit
from trading.members.views import limit_or_404


class TraderLimitSerializer(serializers.ModelSerializer[TraderLimit]):
    email = serializers.EmailField(source="trader.email")
    maximum_value = ExactField(allow_null=True, help_text="In EUR.")

    class Meta:
        model = TraderLimit
        fields = ["trader", "email", "firm", "maximum_value", "maximum_quantity"]


class TraderLimits(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(tags=["trading"], responses=TraderLimitSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The traders of the firms that you administer, each with the firm's own limits."""
        return Response(TraderLimitSerializer(limits.limits_kept_by(caller(request)), many=True).data)


class LimitOfTrader(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(
        tags=["trading"], request=request_body(LimitForm.base_fields), responses=TraderLimitSerializer
    )
    def put(self, request: Request, trader: int) -> Response:
        """Replace a trader's limits. One that is not sent is removed."""
        known = limit_or_404(caller(request), trader)
        values = valid_form(LimitForm, request).cleaned_data
        limit = limits.limit_trader(by=caller(request), trader=known.trader, **values)
        return Response(TraderLimitSerializer(limit).data)
