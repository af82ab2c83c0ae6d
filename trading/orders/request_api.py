from typing import Any

from django.db.models import QuerySet
from django.http import Http404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange.accounts.models import User
from exchange.api.base import OwnObjects, caller, valid
from exchange.errors import NotAllowed
from exchange.markets.market import Market
from trading.journal.models import JournalEntry
from trading.members.models import member_of
from trading.members.rights import traders_managed_by
from trading.orders import entry, outcomes
from trading.orders.errors import Gateway
from trading.orders.mass import delete_orders
from trading.orders.request_serializers import (
    DeletedSerializer,
    FateSerializer,
    KillSwitchSerializer,
    NamedOrderSerializer,
    OutcomeSerializer,
    ReferenceSerializer,
    named_order,
)
from trading.orders.serializers import OrderSerializer


class Cancellation(Gateway):
    permission_classes = [IsAuthenticated]

    @extend_schema(tags=["trading"], request=NamedOrderSerializer, responses=OrderSerializer)
    def post(self, request: Request) -> Response:
        """Cancel an order or a quote by your own id. It is safe to ask again."""
        order = named_order(caller(request), valid(NamedOrderSerializer, request))
        return Response(OrderSerializer(entry.cancel_order(order, trader=caller(request))).data)


class KillSwitch(Gateway):
    permission_classes = [IsAuthenticated]

    @extend_schema(tags=["trading"], request=KillSwitchSerializer, responses=DeletedSerializer)
    def post(self, request: Request) -> Response:
        """Delete the open orders of your firm, a trader or a client at once. No message limit applies."""
        user, choice = caller(request), valid(KillSwitchSerializer, request)
        if (member := member_of(user)) is None:
            raise NotAllowed(_("Only a member's named traders can trade."), clause="XB III 1.6")
        if "trader" in choice:
            choice["trader"] = traders_managed_by(user).filter(email__iexact=choice["trader"]).first()
            if choice["trader"] is None:
                refusal = _("You do not manage this trader's orders.")
                raise NotAllowed(refusal, clause="XB III par. 6", field="trader")
        return Response({"deleted": delete_orders(by=user, member=member, **choice)})


class Outcome(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(tags=["trading"], parameters=[ReferenceSerializer], responses=OutcomeSerializer)
    def get(self, request: Request, market: str) -> Response:
        """What became of a request. A 504 names this address as its `outcome_url`.

        `not-handled` is final: the request changed nothing, and its id is still free. After `waiting`, ask
        again in a few seconds.
        """
        if market not in Market.values:
            raise Http404
        asked = ReferenceSerializer(data=request.query_params)
        asked.is_valid(raise_exception=True)
        fate = outcomes.fate_of(caller(request), market, **asked.validated_data)
        orders = OrderSerializer(outcomes.orders_in(fate, caller(request)), many=True)
        return Response({**FateSerializer(fate).data, "orders": orders.data})


@extend_schema(tags=["trading"])
class RejectedRequests(OwnObjects[JournalEntry], mixins.ListModelMixin):
    """The requests that the engine rejected, of the traders whose orders you see."""

    queryset = JournalEntry.objects.none()
    serializer_class = FateSerializer
    filterset_fields = ["market"]

    def visible_to(self, user: User) -> QuerySet[JournalEntry]:
        return outcomes.rejected_requests(user)

    def paginate_queryset(self, queryset: Any) -> list[Any]:
        return [outcomes.fate_in(each) for each in super().paginate_queryset(queryset) or []]
