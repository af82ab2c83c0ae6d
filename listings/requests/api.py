from functools import cache
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import Http404, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import mixins, serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.api.base import OwnObjects, Public, caller
from exchange.api.forms import valid_form
from exchange.api.schema import request_body
from exchange.files.storage import download
from listings.requests import drafts
from listings.requests.forms import StartForm, VersionForm
from listings.requests.layout import Need, Row
from listings.requests.models import Attachment, FormKind, RequestDraft, drafts_of
from listings.requests.printing import printout
from listings.requests.reading import ANNEXES, Reading
from listings.requests.sheets import checked_uploads

PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}


class RequestAttachmentSerializer(serializers.ModelSerializer[Attachment]):
    name = serializers.CharField(source="file.name")
    sha256 = serializers.CharField(source="file.sha256")
    token = serializers.CharField(source="file.token")
    signature = serializers.CharField(
        help_text="none, intact, extended, broken or unreadable. Trust in the certificate is not checked."
    )

    class Meta:
        model = Attachment
        fields = ["row", "name", "sha256", "token", "signature"]


class RequestDraftSerializer(serializers.ModelSerializer[RequestDraft]):
    form = serializers.CharField()
    case = serializers.CharField(source="case.reference", allow_null=True)
    answers = serializers.DictField(child=serializers.CharField())
    attachments = serializers.SerializerMethodField()
    open_rows = serializers.SerializerMethodField(help_text="What is wrong or missing, by row.")

    class Meta:
        model = RequestDraft
        fields = [
            "key",
            "issuer",
            "form",
            "version",
            "is_open",
            "case",
            "answers",
            "attachments",
            "open_rows",
        ]

    @extend_schema_field(RequestAttachmentSerializer(many=True))
    def get_attachments(self, draft: RequestDraft) -> Any:
        attached = draft.attachments.filter(removed=False).select_related("file")
        return RequestAttachmentSerializer(attached, many=True).data

    def get_open_rows(self, draft: RequestDraft) -> dict[str, str]:
        reading = Reading.of(draft)
        return reading.missing | reading.invalid


@cache
def _rows_body() -> dict[str, Any]:
    fields = {name: row.field for annex in ANNEXES.values() for name, row in annex.rows.items()}
    remove = forms.CharField(help_text="The token of a file to take off.")
    body = request_body({**fields, **VersionForm.base_fields, "remove": remove})["multipart/form-data"]
    del body["required"]
    return dict.fromkeys(("multipart/form-data", "application/json"), body)


@extend_schema(tags=["requests"])
class Drafts(OwnObjects[RequestDraft], mixins.DestroyModelMixin, viewsets.ReadOnlyModelViewSet[RequestDraft]):
    """Your firm's request forms. File one by opening its procedure with the draft's key."""

    queryset = RequestDraft.objects.none()
    serializer_class = RequestDraftSerializer
    lookup_value_regex = "[0-9a-z]+"
    ordering = ("-created_at", "pk")

    def visible_to(self, user: User) -> QuerySet[RequestDraft]:
        return drafts_of(user)

    @extend_schema(request=request_body(StartForm.base_fields))
    def create(self, request: Request) -> Response:
        """Start a draft, with what the operator already holds filled in."""
        user = caller(request)
        if not user.holds(Role.ISSUER):
            user.require(Role.ISSUER)
        draft = drafts.start_draft(by=user, **valid_form(StartForm, request, user=user).cleaned_data)
        return Response(self.get_serializer(draft).data, status.HTTP_201_CREATED)

    @extend_schema(request=_rows_body())
    def partial_update(self, request: Request, pk: Any) -> Response:
        """Save the rows that you send, valid or not. Send `n/a` to mark one not applicable."""
        draft, user = self.get_object(), caller(request)
        form, rows = valid_form(VersionForm, request, user=user), ANNEXES[draft.form].rows
        sent: Any = form.data
        uploads, faults = checked_uploads(list(rows.values()), request.FILES)
        faults |= dict.fromkeys(sent.keys() - {*rows, "version", "remove"}, _("This form has no such row."))
        if faults:
            raise ValidationError({name: [fault] for name, fault in faults.items()})
        edits = drafts.Edits(
            answers={
                name: drafts.as_stored(rows[name], str(sent.get(name, "")), decimal_mark=".")
                for name in sent.keys() & rows.keys() - request.FILES.keys()
            },
            uploads=uploads,
            remove=[token for token in sent.getlist("remove") if str(token).isalnum()],
            seen=form.cleaned_data["version"],
        )
        drafts.save_draft(draft, edits, by=user)
        return Response(self.get_serializer(draft).data)

    def perform_destroy(self, instance: RequestDraft) -> None:
        drafts.discard(instance, by=caller(self.request))

    @extend_schema(responses=PDF)
    @action(["get"], detail=True)
    def printout(self, request: Request, pk: Any) -> HttpResponseBase:
        """The filled form. Sign it, and send it as the row `signed_form`."""
        return printout(self.get_object(), by=caller(request))

    @extend_schema(parameters=[OpenApiParameter("token", str, "path")], responses=PDF)
    @action(["get"], detail=True, url_path=r"files/(?P<token>[0-9a-z]+)")
    def file(self, request: Request, pk: Any, token: str) -> HttpResponseBase:
        """An attached file."""
        attached = self.get_object().attachments.filter(removed=False)
        return download(get_object_or_404(attached, file__token=token).file)


class RequestRowSerializer(serializers.Serializer[Row]):
    name = serializers.CharField()
    title = serializers.CharField(source="label")
    is_file = serializers.BooleanField()
    can_be_struck = serializers.BooleanField(help_text="Whether `n/a` answers it.")
    optional = serializers.SerializerMethodField()
    when = serializers.DictField(
        child=serializers.ListField(child=serializers.CharField()),
        help_text="It applies if each of these rows has one of these answers.",
    )
    choices = serializers.SerializerMethodField()

    def get_optional(self, row: Row) -> bool:
        return row.need is Need.NOTHING

    def get_choices(self, row: Row) -> list[str]:
        return [str(value) for value, _label in getattr(row.field, "choices", ()) if value]


class FormRows(Public):
    @extend_schema(
        tags=["public"],
        parameters=[OpenApiParameter("form", str, "path", enum=FormKind.values)],
        responses=RequestRowSerializer(many=True),
    )
    def get(self, request: Request, form: str) -> Response:
        """The rows of a request form, in order."""
        if form not in ANNEXES:
            raise Http404
        rows: Any = ANNEXES[form].rows.values()
        return Response(RequestRowSerializer(rows, many=True).data)
