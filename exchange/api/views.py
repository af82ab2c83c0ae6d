from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from exchange import clock
from exchange.api.base import Public


class TimeSerializer(serializers.Serializer[Any]):
    now = serializers.DateTimeField()


class Time(Public):
    @extend_schema(tags=["public"], responses=TimeSerializer)
    def get(self, request: Request) -> Response:
        """The venue's clock."""
        return Response(TimeSerializer({"now": clock.now()}).data)
