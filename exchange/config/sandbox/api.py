from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.permissions import IsAdminUser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange import clock
from exchange.api.base import caller, valid
from exchange.api.views import TimeSerializer
from exchange.config.sandbox.timekeeping import move_clock
from exchange.config.sandbox.views import MailFilters
from exchange.mail.models import Mail


class MoveSerializer(serializers.Serializer[Any]):
    to = serializers.DateTimeField(default=None, help_text="Budapest time, unless it has an offset.")
    paused = serializers.BooleanField(default=False)


class MailSerializer(serializers.ModelSerializer[Mail]):
    attachment = serializers.CharField(source="attachment.name", allow_null=True)

    class Meta:
        model = Mail
        fields = ["to", "subject", "body", "attachment", "written_at", "sent_at"]


class Clock(APIView):
    permission_classes = [IsAdminUser]

    @extend_schema(tags=["sandbox"], request=MoveSerializer, responses=TimeSerializer)
    def post(self, request: Request) -> Response:
        """Move the clock forward, pause it, or let it run. For staff."""
        move_clock(by=caller(request), **valid(MoveSerializer, request))
        return Response(TimeSerializer({"now": clock.now()}).data)


@extend_schema(tags=["sandbox"])
class Mailbox(generics.ListAPIView[Mail]):
    """All mail that the sandbox has written. For staff."""

    permission_classes = [IsAdminUser]
    queryset = Mail.objects.select_related("attachment")
    serializer_class = MailSerializer
    filterset_class = MailFilters
