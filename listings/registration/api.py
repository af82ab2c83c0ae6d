from typing import Any

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange.api.base import caller
from exchange.cases.serializers import DeadlineSerializer
from listings.registration.checks import Check
from listings.registration.conditions import conditions_of
from listings.registration.face_value import unmet_requirements
from listings.registration.models import FiledVersion, Filing
from listings.registration.sections import changes_in, filed_attachments
from listings.registration.views import receipt_pdf, visible_filing, visible_version
from listings.requests.api import PDF, RequestAttachmentSerializer
from listings.requests.models import drafts_of


class RequestFindingSerializer(serializers.Serializer[Any]):
    row = serializers.CharField()
    message = serializers.CharField()
    clause = serializers.CharField()
    severity = serializers.CharField(help_text="error, waivable (give `waiver_reasons`) or warning")


class TimetableSerializer(serializers.Serializer[Any]):
    earliest = serializers.DateField(help_text="The first trading day if the operator decides at once.")
    certain = serializers.DateField(help_text="The same if it takes until `decision_by`.")
    decision_by = serializers.DateField()
    deadlines = DeadlineSerializer(many=True)


class RequestCheckSerializer(serializers.Serializer[Check]):
    version = serializers.IntegerField(source="draft.version")
    can_be_filed = serializers.SerializerMethodField()
    findings = RequestFindingSerializer(many=True)
    timetable = TimetableSerializer(allow_null=True)
    time_limit = DeadlineSerializer(allow_null=True)

    def get_can_be_filed(self, check: Check) -> bool:
        return check.draft.is_open and not check.obstacles


class TradingConditionSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    deadline = DeadlineSerializer()
    met_at = serializers.DateTimeField(allow_null=True)
    waived = serializers.BooleanField()
    is_met = serializers.BooleanField(help_text="Met in time, or waived.")
    is_missed = serializers.BooleanField()


class CuredRowSerializer(serializers.Serializer[Any]):
    row = serializers.CharField()
    old = serializers.CharField()
    new = serializers.CharField()


class FiledVersionSerializer(serializers.ModelSerializer[FiledVersion]):
    filed_at = serializers.DateTimeField(source="event.at")
    answers = serializers.DictField(child=serializers.CharField())
    attachments = RequestAttachmentSerializer(many=True)
    changes = serializers.SerializerMethodField()

    class Meta:
        model = FiledVersion
        fields = ["number", "filed_at", "fingerprint", "answers", "attachments", "changes"]

    @extend_schema_field(CuredRowSerializer(many=True))
    def get_changes(self, version: FiledVersion) -> Any:
        return CuredRowSerializer(changes_in(version), many=True).data


class FilingSerializer(serializers.ModelSerializer[Filing]):
    purpose = serializers.CharField(help_text="series, tap or amendment")
    document = serializers.CharField(source="document.reference", allow_null=True)
    unmet = serializers.SerializerMethodField()
    waivers = serializers.DictField()
    versions = FiledVersionSerializer(many=True)
    attachments = serializers.SerializerMethodField()
    conditions = serializers.SerializerMethodField()

    class Meta:
        model = Filing
        fields = [
            "reference",
            "purpose",
            "document",
            "unmet",
            "waivers",
            "versions",
            "attachments",
            "conditions",
        ]

    def get_unmet(self, filing: Filing) -> list[str]:
        return unmet_requirements(filing)

    @extend_schema_field(RequestAttachmentSerializer(many=True))
    def get_attachments(self, filing: Filing) -> Any:
        return RequestAttachmentSerializer(filed_attachments(filing), many=True).data

    @extend_schema_field(TradingConditionSerializer(many=True))
    def get_conditions(self, filing: Filing) -> Any:
        return TradingConditionSerializer(conditions_of(filing), many=True).data


@extend_schema(tags=["requests"])
class DraftCheck(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(responses=RequestCheckSerializer)
    def get(self, request: Request, key: str) -> Response:
        """Each unmet condition of a draft, and its earliest first trading day."""
        draft = get_object_or_404(drafts_of(caller(request)), pk=key)
        return Response(RequestCheckSerializer(Check(draft)).data)


@extend_schema(tags=["requests"])
class FilingDetail(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(responses=FilingSerializer)
    def get(self, request: Request, reference: str) -> Response:
        """A filed request: its versions, signatures, waivers and conditions for trading."""
        return Response(FilingSerializer(visible_filing(caller(request), reference)).data)


@extend_schema(tags=["requests"])
class Receipt(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(responses=PDF)
    def get(self, request: Request, reference: str, number: int) -> HttpResponseBase:
        """The receipt of a filed version."""
        return receipt_pdf(visible_version(caller(request), reference, number))
