from collections.abc import Iterator

from django.db.models import QuerySet
from django.urls import URLPattern, path
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import mixins
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.api.base import OwnObjects, caller
from exchange.api.forms import valid_form
from exchange.api.schema import request_body
from trading.members import limits, overview, vendors
from trading.members.actions import ACTIONS, Action
from trading.members.forms import LimitForm, VendorForm
from trading.members.models import Membership
from trading.members.serializers import (
    MemberOverviewSerializer,
    MembershipSerializer,
    MemberShortageSerializer,
    TraderLimitSerializer,
    VendorSerializer,
)
from trading.members.views import limit_or_404, member_or_404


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


@extend_schema(tags=["members"])
class Memberships(OwnObjects[Membership], mixins.ListModelMixin):
    """Trading rights with their history: all for staff, else those of the firms that you administer."""

    queryset = Membership.objects.none()
    serializer_class = MembershipSerializer
    filterset_fields = ["market", "standing"]

    def visible_to(self, user: User) -> QuerySet[Membership]:
        return overview.visible_rights(user)


class Member(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(tags=["members"], responses=MemberOverviewSerializer)
    def get(self, request: Request, firm: int) -> Response:
        """A member's rights, traders, registers and tokens. What you may not see is null."""
        return _overview(member_or_404(caller(request), firm), request)


class TakeAction(APIView):
    permission_classes = [IsAuthenticated]
    wanted: Action

    def post(self, request: Request, firm: int) -> Response:
        user = caller(request)
        member = member_or_404(user, firm)
        user.require(self.wanted.by, for_firm=member)
        form = valid_form(self.wanted.form, request, user=user, member=member)
        self.wanted.service(member, by=user, **form.cleaned_data)
        return _overview(member, request)


def _overview(member: Firm, request: Request) -> Response:
    return Response(MemberOverviewSerializer(overview.overview_of(member, caller(request))).data)


def action_routes() -> Iterator[URLPattern]:
    for key, action in ACTIONS.items():
        describe = extend_schema(
            tags=["members"],
            summary=action.label,
            description=f"Needs the role `{action.by}`.",
            request=request_body(action.form.base_fields),
            responses=MemberOverviewSerializer,
        )
        view: type[TakeAction] = type(TakeAction.__name__, (TakeAction,), {"wanted": action})
        yield path(f"members/<int:firm>/{key}/", extend_schema_view(post=describe)(view).as_view())


class Shortages(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(tags=["members"], responses=MemberShortageSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The markets that have too few active members. It is empty for anyone but staff."""
        found = overview.shortages() if caller(request).holds(*overview.STAFF) else []
        return Response([MemberShortageSerializer(each).data for each in found])


class Vendors(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(tags=["members"], responses=VendorSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Data vendors and their markets: all for the market supervisor, else your own firm."""
        user, found = caller(request), vendors.vendors()
        if not user.holds(Role.MARKET_SUPERVISOR):
            found = found.filter(pk__in=user.grants.values("firm"))
        return Response(VendorSerializer(found, many=True).data)

    @extend_schema(tags=["members"], request=request_body(VendorForm.base_fields), responses=VendorSerializer)
    def post(self, request: Request) -> Response:
        """Replace the markets that a firm receives as a vendor. One that is not sent is taken away."""
        caller(request).require(Role.MARKET_SUPERVISOR)
        values = valid_form(VendorForm, request).cleaned_data
        vendors.contract_vendor(by=caller(request), **values)
        return Response(VendorSerializer(values["firm"]).data)
