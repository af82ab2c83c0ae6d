"""What the routes of the three procedures do not cover."""

from typing import Any, cast

from django.db.models import QuerySet
from django.http import Http404, HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange.accounts.models import User
from exchange.api.base import ExactField, OwnObjects, caller
from exchange.api.forms import valid_form
from exchange.api.schema import request_body
from exchange.cases import queries
from exchange.cases.forms import Guard, NoteForm
from exchange.cases.models import Case
from exchange.cases.serializers import CaseDetailSerializer, CaseMessageSerializer
from exchange.cases.submissions import open_case
from exchange.files.storage import download
from surveillance.sanctions import respondents
from surveillance.sanctions.forms import CommentForm, LateAnswerForm
from surveillance.sanctions.history import Earlier
from surveillance.sanctions.models import ANSWERED_BY, OFFICER, Sanction, Step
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


class OwnFile(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(tags=["sanctions"], responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    def get(self, request: Request, reference: str, token: str) -> HttpResponseBase:
        """For a trader: a file of their case, by the token that ends its `url`."""
        return download(respondents.file_of(caller(request), reference, token))


class OwnSanctionSerializer(CaseDetailSerializer):
    @extend_schema_field(serializers.ListField(child=serializers.CharField()))
    def get_steps(self, case: Any) -> list[str]:
        return list(respondents.open_answers(case))

    @extend_schema_field(CaseMessageSerializer(many=True))
    def get_messages(self, case: Any) -> Any:
        """Messages pass between staff and the firm."""
        is_firms = self.reader.may_act(ANSWERED_BY[case.kind], for_firm=case.party)
        return super().get_messages(case) if is_firms else []

    def to_representation(self, instance: Any) -> dict[str, Any]:
        cast(dict[str, Any], self.context)["case"] = instance  # a file's address needs its case
        return super().to_representation(instance)


@extend_schema(tags=["sanctions"])
class OwnSanctions(OwnObjects[Case], mixins.ListModelMixin, mixins.RetrieveModelMixin):
    """The cases against you as a trader, or against a firm that you answer for."""

    queryset = Sanction.objects.none()
    serializer_class = OwnSanctionSerializer
    lookup_field = "reference"
    lookup_value_regex = "[-A-Za-z0-9]+"
    ordering = ("-opened_at", "-pk")  # a cursor made of keys would count other firms' cases

    def visible_to(self, user: User) -> QuerySet[Sanction]:
        return respondents.cases_against(user)

    @extend_schema(request=request_body(CommentForm.base_fields))
    @action(["post"], detail=True)
    def comment(self, request: Request, reference: str) -> Response:
        """Comment on the notice."""
        return self._answer(request, Step.COMMENT)

    @extend_schema(request=request_body(NoteForm.base_fields))
    @action(["post"], detail=True, url_path=Step.ASK_FOR_MEETING)
    def ask_for_meeting(self, request: Request, reference: str) -> Response:
        """Ask to be heard in person."""
        return self._answer(request, Step.ASK_FOR_MEETING)

    @extend_schema(request=request_body(LateAnswerForm.base_fields))
    @action(["post"], detail=True, url_path=Step.ANSWER_LATE)
    def answer_late(self, request: Request, reference: str) -> Response:
        """Answer after the signature. Gives the new case in which the sanction is examined again."""
        return self._answer(request, Step.ANSWER_LATE)

    def _answer(self, request: Request, key: str) -> Response:
        case = respondents.case_against(caller(request), self.kwargs["reference"])
        form = valid_form(respondents.answer_step(case, key).form, request, user=caller(request), case=case)
        return Response(self.get_serializer(respondents.answer(key, form)).data)
