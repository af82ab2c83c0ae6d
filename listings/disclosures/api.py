from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import mixins, serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.api.base import OwnObjects, Public, caller
from exchange.api.forms import valid_form
from exchange.api.schema import request_body
from exchange.files.storage import download
from listings.disclosures import drafts
from listings.disclosures.forms import DraftForm, ReleaseForm
from listings.disclosures.grids import DisclosureFilters
from listings.disclosures.models import Disclosure, DisclosureDraft, drafts_of, released

CONTENT = ["category", "title_hu", "body_hu", "title_en", "body_en", "concerns", "securities", "corrects"]


class DisclosedFileSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    size = serializers.IntegerField()
    sha256 = serializers.CharField()


class DisclosedLinkSerializer(DisclosedFileSerializer):
    url = serializers.CharField()


class DisclosureSerializer(serializers.ModelSerializer[Disclosure]):
    issuer = serializers.CharField(source="issuer.name")
    securities: Any = serializers.SlugRelatedField("isin", many=True, read_only=True)
    url = serializers.CharField(source="get_absolute_url")
    attachments = serializers.SerializerMethodField()

    class Meta:
        model = Disclosure
        fields = ["id", "url", "issuer", *CONTENT, "corrections", "attachments", "published_at"]

    @extend_schema_field(DisclosedLinkSerializer(many=True))
    def get_attachments(self, item: Disclosure) -> list[dict[str, Any]]:
        return [{**DisclosedFileSerializer(file).data, "url": url} for file, url in item.links]


class DisclosureDraftSerializer(serializers.ModelSerializer[DisclosureDraft]):
    securities: Any = serializers.SlugRelatedField("isin", many=True, read_only=True)
    state = serializers.CharField(help_text="draft, timed or published")
    attachments = DisclosedFileSerializer(source="files", many=True)
    published_at = serializers.DateTimeField(source="disclosure.published_at", allow_null=True)

    class Meta:
        model = DisclosureDraft
        fields = [
            *["id", "state", "version", "issuer", *CONTENT, "attachments"],
            *["received_at", "timed_for", "published_at", "disclosure"],
        ]


def _draft_body() -> dict[str, Any]:
    body = request_body(DraftForm.base_fields)
    fields = body["multipart/form-data"]["properties"]
    for name, item, about in [
        ("securities", {"type": "string"}, "ISINs."),
        ("attachments", {"type": "string", "format": "binary"}, "PDF files to add."),
        ("remove", {"type": "string"}, "The SHA-256 of each file to take off."),
    ]:
        fields[name] = {"type": "array", "items": item, "description": about}
    return body


@extend_schema(tags=["public"])
class PublicDisclosures(Public, viewsets.ReadOnlyModelViewSet[Disclosure]):
    """What issuers have published, newest first."""

    queryset = released().prefetch_related("attachments__file")
    serializer_class = DisclosureSerializer
    filterset_class = DisclosureFilters


@extend_schema(tags=["disclosures"])
class Drafts(
    OwnObjects[DisclosureDraft], mixins.DestroyModelMixin, viewsets.ReadOnlyModelViewSet[DisclosureDraft]
):
    """Your firm's disclosures, from draft to receipt."""

    queryset = DisclosureDraft.objects.none()
    serializer_class = DisclosureDraftSerializer
    ordering = ("-created_at", "pk")

    def visible_to(self, user: User) -> QuerySet[DisclosureDraft]:
        return drafts_of(user).select_related("disclosure")

    @extend_schema(request=_draft_body())
    def create(self, request: Request) -> Response:
        """Start a draft. The same `submission`, a UUID of your choice, always gives the same draft."""
        if not caller(request).holds(Role.ISSUER):
            caller(request).require(Role.ISSUER)
        return self._save(None, status.HTTP_201_CREATED)

    @extend_schema(request=_draft_body())
    def update(self, request: Request, pk: Any) -> Response:
        """Replace its content. Files stay unless removed. `version` guards a colleague's change."""
        return self._save(self.get_object(), status.HTTP_200_OK)

    def _save(self, draft: DisclosureDraft | None, code: int) -> Response:
        user = caller(self.request)
        form = valid_form(DraftForm, self.request, user=user, draft=draft)
        return Response(
            self.get_serializer(drafts.save_draft(draft, by=user, **form.cleaned_data)).data, code
        )

    def perform_destroy(self, instance: DisclosureDraft) -> None:
        drafts.discard(instance, by=caller(self.request))

    @extend_schema(request=request_body(ReleaseForm.base_fields))
    @action(["post"], detail=True)
    def release(self, request: Request, pk: Any) -> Response:
        """Publish now, or `at` a time in ISO 8601. A time with no offset is Budapest's."""
        draft, asked = self.get_object(), valid_form(ReleaseForm, request).cleaned_data
        return Response(self.get_serializer(drafts.release(draft, by=caller(request), **asked)).data)

    @extend_schema(request=None)
    @action(["post"], detail=True, url_path="call-off")
    def call_off(self, request: Request, pk: Any) -> Response:
        """Turn a timed item back into a draft."""
        return Response(self.get_serializer(drafts.call_off(self.get_object(), by=caller(request))).data)

    @extend_schema(
        parameters=[OpenApiParameter("sha256", str, "path")],
        responses={(200, "application/pdf"): OpenApiTypes.BINARY},
    )
    @action(["get"], detail=True, url_path=r"files/(?P<sha256>[^/.]+)")
    def file(self, request: Request, pk: Any, sha256: str) -> HttpResponseBase:
        """An attached file."""
        return download(get_object_or_404(self.get_object().files, sha256=sha256))
