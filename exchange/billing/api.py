from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import generics, mixins, serializers, status
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange.accounts.models import User
from exchange.api.base import ExactField, OwnObjects, Public, caller
from exchange.api.forms import valid_form
from exchange.api.schema import request_body
from exchange.billing import services
from exchange.billing.models import Charge, Tariff
from exchange.billing.views import ChargeFilters, TariffForm


class TariffSerializer(serializers.ModelSerializer[Tariff]):
    amount = ExactField(help_text="Net, in HUF.")

    class Meta:
        model = Tariff
        fields = ["fee", "amount", "effective_from"]


class ChargeSerializer(serializers.ModelSerializer[Charge]):
    amount = ExactField(allow_null=True, help_text="Net, in HUF; null while the tariff is unset.")

    class Meta:
        model = Charge
        fields = ["firm", "fee", "day", "subject", "amount"]


@extend_schema(tags=["public"])
class PublicTariffs(Public, generics.ListAPIView[Tariff]):
    """Every tariff that was set, newest first."""

    queryset = Tariff.objects.all()
    serializer_class = TariffSerializer


class SetTariff(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(
        tags=["fees"], request=request_body(TariffForm.base_fields), responses={201: TariffSerializer}
    )
    def post(self, request: Request) -> Response:
        """Set a fee's amount from a day on."""
        tariff = services.set_tariff(by=caller(request), **valid_form(TariffForm, request).cleaned_data)
        return Response(TariffSerializer(tariff).data, status.HTTP_201_CREATED)


@extend_schema(tags=["fees"])
class Charges(OwnObjects[Charge], mixins.ListModelMixin):
    """The fees that your firm has incurred."""

    queryset = Charge.objects.none()
    serializer_class = ChargeSerializer
    filterset_class = ChargeFilters
    ordering = ("-day", "-pk")

    def visible_to(self, user: User) -> QuerySet[Charge]:
        return services.charges_seen_by(user)
