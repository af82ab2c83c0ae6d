from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from exchange.accounts.models import User
from exchange.api.base import OwnObjects, caller
from exchange.api.forms import valid_form
from exchange.api.schema import request_body
from exchange.errors import NotAllowed
from trading.shortcodes import forms, queries
from trading.shortcodes.access import members_kept_by
from trading.shortcodes.identifiers import CLAUSE
from trading.shortcodes.imports import import_codes
from trading.shortcodes.models import ShortCode, ShortCodeGap
from trading.shortcodes.services import map_code


class ShortCodeSerializer(serializers.ModelSerializer[ShortCode]):
    entered_by = serializers.EmailField(source="entered_by.email")

    class Meta:
        model = ShortCode
        fields = [
            "member",
            "code",
            "kind",
            "identifier",
            "valid_from",
            "entered_by",
            "entered_at",
            "corrected_at",
        ]


class ShortCodeGapSerializer(serializers.ModelSerializer[ShortCodeGap]):
    class Meta:
        model = ShortCodeGap
        fields = ["member", "day", "code", "use", "cause", "count", "closed_at"]


class ShortCodesMappedSerializer(serializers.Serializer[Any]):
    rows = serializers.IntegerField()
    changed = serializers.IntegerField(help_text="How many were new or corrected.")


def _cleaned(form: type[forms.ShortCodeForm | forms.ShortCodeImportForm], request: Request) -> dict[str, Any]:
    if not members_kept_by(caller(request)).exists():
        raise NotAllowed(_("Only the member itself maps its short codes."), clause=CLAUSE)
    return {"by": caller(request), **valid_form(form, request, user=caller(request)).cleaned_data}


@extend_schema(tags=["short codes"])
class ShortCodes(OwnObjects[ShortCode], mixins.ListModelMixin):
    """Your firm's mappings, with those that were corrected. Surveillance gets every member's."""

    queryset = ShortCode.objects.none()
    serializer_class = ShortCodeSerializer
    filterset_class = forms.ShortCodeFilters

    def visible_to(self, user: User) -> QuerySet[ShortCode]:
        return queries.codes_for(user)

    @extend_schema(
        request=request_body(forms.ShortCodeForm.base_fields), responses={200: ShortCodesMappedSerializer}
    )
    def create(self, request: Request) -> Response:
        """Map one short code, or correct its mapping of that day. Sent again, it changes nothing."""
        return Response({"rows": 1, "changed": map_code(**_cleaned(forms.ShortCodeForm, request))})

    @extend_schema(
        request=request_body(forms.ShortCodeImportForm.base_fields), responses=ShortCodesMappedSerializer
    )
    @action(["post"], detail=False)
    def upload(self, request: Request) -> Response:
        """Map every short code of a file, or none."""
        rows, changed = import_codes(**_cleaned(forms.ShortCodeImportForm, request))
        return Response({"rows": rows, "changed": changed})


@extend_schema(tags=["short codes"])
class Gaps(OwnObjects[ShortCodeGap], mixins.ListModelMixin):
    """The daily lists of codes that were used, and not mapped by the end of the day (XB III 7.2.1)."""

    queryset = ShortCodeGap.objects.none()
    serializer_class = ShortCodeGapSerializer
    filterset_class = forms.GapFilters

    def visible_to(self, user: User) -> QuerySet[ShortCodeGap]:
        return queries.listed_gaps_for(user)

    @extend_schema(responses=ShortCodeGapSerializer(many=True))
    @action(["get"], detail=False, pagination_class=None, filter_backends=[])
    def today(self, request: Request) -> Response:
        """What your firm has still to map today."""
        return Response(ShortCodeGapSerializer(queries.todays_gaps_for(caller(request)), many=True).data)
