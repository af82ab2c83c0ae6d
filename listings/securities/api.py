from django.http import Http404
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.exceptions import ValidationError
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange import clock
from exchange.api.base import ExactField, Public, caller
from exchange.cases.queries import visible_case
from listings.securities.filters import AsOfForm, SecurityFilters
from listings.securities.models import ENTRY_FIELDS, ListChange, Security, Version, versions_on


class SecuritySerializer(serializers.ModelSerializer[Version]):
    issuer = serializers.CharField(source="issuer.name", allow_null=True)
    face_value = ExactField(allow_null=True)
    coupon_rate = ExactField(allow_null=True)
    registration_price = ExactField()
    tick = ExactField()
    tick_table = serializers.ListField(
        child=serializers.ListField(child=serializers.CharField()),
        help_text="Pairs of a band's lowest price and its tick. Below the first, `tick` applies.",
    )
    outstanding = serializers.ListField(
        child=serializers.ListField(child=serializers.CharField()),
        help_text="Pairs of a date and the principal left on one piece.",
    )

    class Meta:
        model = Version
        fields = list(ENTRY_FIELDS)


class SecurityVersionSerializer(SecuritySerializer):
    changed = serializers.ListField(child=serializers.CharField())
    resolution = serializers.SerializerMethodField()

    class Meta(SecuritySerializer.Meta):
        fields = ["effective_from", "changed", "resolution", *ENTRY_FIELDS]

    def get_resolution(self, version: Version) -> str | None:
        return version.public_resolution.number if version.public_resolution else None


@extend_schema(tags=["public"])
class PublicSecurities(Public, mixins.ListModelMixin, viewsets.GenericViewSet[Version]):
    """The security list, today or as of a day."""

    queryset = Version.objects.select_related("issuer")
    serializer_class = SecuritySerializer
    filterset_class = SecurityFilters
    lookup_field = "isin"
    lookup_value_regex = "[A-Za-z0-9]+"
    ordering = ("ticker",)

    @extend_schema(parameters=[OpenApiParameter("as_of", {"type": "string", "format": "date"})])
    def retrieve(self, request: Request, isin: str) -> Response:
        """One entry, also after its delisting."""
        form = AsOfForm(request.query_params)
        if not form.is_valid():
            raise ValidationError({"as_of": [str(fault) for fault in form.errors["as_of"]]})
        day = form.cleaned_data["as_of"] or clock.today()
        return Response(SecuritySerializer(get_object_or_404(versions_on(day), isin=isin)).data)

    @extend_schema(responses=SecurityVersionSerializer(many=True))
    @action(detail=True, pagination_class=None, filter_backends=[])
    def history(self, request: Request, isin: str) -> Response:
        """Every version of an entry, oldest first, with those decided for days to come."""
        versions = get_object_or_404(Security, isin=isin).versions.select_related("issuer", "resolution")
        return Response(SecurityVersionSerializer(versions, many=True).data)


class EditSerializer(serializers.Serializer[object]):
    isin = serializers.CharField()
    old = serializers.DictField(allow_null=True, help_text="Null for a new entry.")
    new = serializers.DictField()


class ListChangeEdits(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(tags=["listing"], responses=EditSerializer(many=True))
    def get(self, request: Request, reference: str) -> Response:
        """What an import or an amendment of the security list changes."""
        change = visible_case(caller(request), reference)
        if not isinstance(change, ListChange):
            raise Http404
        return Response(EditSerializer(change.edits, many=True).data)
