"""What the routes of the three procedures do not cover."""

from typing import Any

from django.http import Http404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange.api.base import ExactField, caller
from exchange.api.forms import valid_form
from exchange.api.schema import request_body
from exchange.cases import queries
from exchange.cases.forms import Guard
from exchange.cases.serializers import CaseDetailSerializer
from exchange.cases.submissions import open_case
from surveillance.sanctions.history import Earlier
from surveillance.sanctions.models import OFFICER, Sanction
from surveillance.sanctions.sections import DECIDERS, standing_of
from surveillance.sanctions.steps import START


class StartCase(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(
        tags=["sanctions"],
        request=request_body({**START.form.base_fields, "submission": Guard.base_fields["submission"]}),
        responses={201: CaseDetailSerializer},
    )
    def post(self, request: Request) -> Response:
        """Open a case that the party knows nothing of yet. Needs the role `surveillance-officer`."""
        (user := caller(request)).require(OFFICER)
        submission = valid_form(Guard, request).cleaned_data["submission"]
        case = open_case(START, valid_form(START.form, request, user=user), submission=submission)
        detail = CaseDetailSerializer(case, context={"request": request, "case": case})
        return Response(detail.data, status.HTTP_201_CREATED)


class EarlierSanctionSerializer(serializers.Serializer[Earlier]):
    day = serializers.DateField()
    measure = serializers.CharField()
    fine = ExactField(allow_null=True)
    number = serializers.CharField()
    by_authority = serializers.BooleanField()


class SanctionHistorySerializer(serializers.Serializer[Any]):
    history = EarlierSanctionSerializer(many=True)
    next_step = serializers.CharField(help_text="The heaviest sanction that skips no step.")
    proposed_measure = serializers.CharField(source="case.proposed_measure", allow_blank=True)
    proposed_fine = ExactField(source="case.proposed_fine", allow_null=True)
    decide_by = serializers.DateField(source="case.decide_by", allow_null=True)


class History(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(tags=["sanctions"], responses=SanctionHistorySerializer)
    def get(self, request: Request, reference: str) -> Response:
        """For those who decide: the party's earlier sanctions, its next step, and the system's proposal."""
        case = queries.visible_case(caller(request), reference)
        caller(request).require(*DECIDERS)
        if not isinstance(case, Sanction):
            raise Http404
        return Response(SanctionHistorySerializer({"case": case, **standing_of(case)}).data)
