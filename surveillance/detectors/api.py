from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange import clock
from exchange.api.base import caller
from exchange.api.forms import valid_form
from exchange.api.schema import request_body
from exchange.markets.market import Market
from exchange.parts import Routes
from surveillance.detectors.catalogue import DETECTORS, plain
from surveillance.detectors.forms import CHANGE_FORMS
from surveillance.detectors.models import ThresholdChange
from surveillance.detectors.services import OFFICER, change_thresholds, thresholds_on

TAGS = ["surveillance"]


class ThresholdsQuery(serializers.Serializer[object]):
    day = serializers.DateField(required=False, help_text="Today, unless given.")


class ThresholdsSerializer(serializers.Serializer[Any]):
    market = serializers.CharField()
    detector = serializers.CharField()
    thresholds = serializers.DictField(help_text="By name. Per cents are decimal strings.")


class ThresholdChangeSerializer(ThresholdsSerializer):
    valid_from = serializers.DateField()
    reason = serializers.CharField()
    made_by = serializers.CharField(source="made_by.name")
    made_at = serializers.DateTimeField()


class ForOfficers(APIView):
    permission_classes = [IsAuthenticated]

    def check_permissions(self, request: Request) -> None:
        super().check_permissions(request)
        caller(request).require(OFFICER)


class InForce(ForOfficers):
    @extend_schema(tags=TAGS, parameters=[ThresholdsQuery], responses=ThresholdsSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Each detector's thresholds on each market, on one day."""
        query = ThresholdsQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        day = query.validated_data.get("day") or clock.today()
        return Response(
            [
                {"market": market, "detector": detector, "thresholds": plain(limits)}
                for market in Market
                for detector, limits in thresholds_on(market, day).items()
            ]
        )


@extend_schema(tags=TAGS)
class Changes(ForOfficers, generics.ListAPIView[ThresholdChange]):
    """Every change of a threshold, the last made first."""

    queryset = ThresholdChange.objects.select_related("made_by")
    serializer_class = ThresholdChangeSerializer
    ordering = ("-pk",)


def _change_view(detector: str) -> type[APIView]:
    """A route for each detector, so that the schema names its thresholds."""
    form = CHANGE_FORMS[detector]

    class Change(ForOfficers):
        @extend_schema(tags=TAGS, request=request_body(form.base_fields), responses=ThresholdChangeSerializer)
        def post(self, request: Request) -> Response:
            """Set this detector's thresholds on a market, from a coming day on."""
            values = valid_form(form, request).cleaned_data
            change = change_thresholds(by=caller(request), detector=detector, **values)
            return Response(ThresholdChangeSerializer(change).data)

    return Change


ROUTES: Routes = [
    path("surveillance/thresholds/", InForce.as_view()),
    path("surveillance/thresholds/changes/", Changes.as_view()),
    *(path(f"surveillance/thresholds/{key}/", _change_view(key).as_view()) for key in DETECTORS),
]
