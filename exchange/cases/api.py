"""The API of every procedure: one route to open a case, and one for each step of its table."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet
from django.http import Http404, HttpResponseBase
from django.urls import URLPattern, path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import mixins, status
from rest_framework.exceptions import PermissionDenied
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange.accounts.models import User
from exchange.api.base import OwnObjects, caller
from exchange.api.forms import valid_form
from exchange.api.schema import request_body
from exchange.cases import queries
from exchange.cases.forms import Guard
from exchange.cases.grids import CaseFilters
from exchange.cases.models import Case
from exchange.cases.procedure import Procedure, procedures
from exchange.cases.serializers import CaseDetailSerializer, CaseSerializer
from exchange.cases.submissions import advance_case, already_opened, open_case
from exchange.files.storage import download


def _detail(request: Request, reference: str, code: int = status.HTTP_200_OK) -> Response:
    case = queries.visible_case(caller(request), reference)
    return Response(CaseDetailSerializer(case, context={"request": request, "case": case}).data, code)


@extend_schema(tags=["cases"])
class Cases(OwnObjects[Case], mixins.ListModelMixin):
    """The cases that you may read."""

    queryset = Case.objects.none()
    serializer_class = CaseSerializer
    filterset_class = CaseFilters
    lookup_field = "reference"
    lookup_value_regex = "[-A-Za-z0-9]+"
    ordering = ("-opened_at", "-pk")  # a cursor made of keys would count other firms' cases

    def visible_to(self, user: User) -> QuerySet[Case]:
        return queries.visible_cases(user)

    @extend_schema(responses=CaseDetailSerializer)
    def retrieve(self, request: Request, reference: str) -> Response:
        return _detail(request, reference)


class CaseFile(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(tags=["cases"], responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    def get(self, request: Request, reference: str, file: int) -> HttpResponseBase:
        """A file or a resolution of a case."""
        return download(queries.visible_file(caller(request), reference, file))


class StepView(APIView):
    permission_classes = [IsAuthenticated]
    procedure: Procedure[Any]
    key: str


class OpenCase(StepView):
    def post(self, request: Request) -> Response:
        user, step = caller(request), self.procedure.opening
        if not user.holds(step.by):
            raise PermissionDenied
        submission = valid_form(Guard, request).cleaned_data["submission"]
        if earlier := already_opened(by=user, submission=submission):
            return _detail(request, earlier.reference)
        case = open_case(step, valid_form(step.form, request, user=user), submission=submission)
        return _detail(request, case.reference, status.HTTP_201_CREATED)


class TakeStep(StepView):
    def post(self, request: Request, reference: str) -> Response:
        user, step = caller(request), self.procedure.steps[self.key]
        case = queries.visible_case(user, reference)
        if case.kind != self.procedure.key:
            raise Http404
        user.require(step.by, for_firm=case.party)
        seen = valid_form(Guard, request).cleaned_data["seen"]
        advance_case(step, valid_form(step.form, request, user=user, case=case), seen=seen)
        return _detail(request, reference)


def step_routes() -> Iterator[URLPattern]:
    """Not in this subject's part, because it needs all the others loaded."""
    for procedure in procedures().values():
        for key, step in procedure.steps.items():
            base, route, guard, code = (
                (TakeStep, f"<slug:reference>/{key}/", "seen", status.HTTP_200_OK)
                if step.sources
                else (OpenCase, "", "submission", status.HTTP_201_CREATED)
            )
            describe = extend_schema(
                operation_id=f"{procedure.key}_{key}".replace("-", "_"),
                tags=[procedure.key],
                summary=step.label,
                description=f"Needs the role `{step.by}`.",
                request=request_body({**step.form.base_fields, guard: Guard.base_fields[guard]}),
                responses={code: CaseDetailSerializer},
            )
            subclass: type[StepView] = type(base.__name__, (base,), {"procedure": procedure, "key": key})
            view = extend_schema_view(post=describe)(subclass)
            yield path(f"procedures/{procedure.key}/{route}", view.as_view())
