"""Filing and each later step are under `procedures/document/` and `procedures/supplement/`."""

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, status
from rest_framework.decorators import action
from rest_framework.exceptions import PermissionDenied
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.api.base import OwnObjects, Public, caller
from exchange.api.forms import valid_form
from exchange.api.schema import request_body
from listings.documents import annex, queries, review, serializers
from listings.documents.forms import CheckForm, FinalTermsForm, MarkForm
from listings.documents.models import InformationDocument
from listings.documents.views import REVIEWERS, submit_final_terms

CHECKLIST = serializers.ChecklistLineSerializer(many=True)


@extend_schema(tags=["document"])
class Documents(OwnObjects[InformationDocument], mixins.ListModelMixin, mixins.RetrieveModelMixin):
    """The information documents and supplements that you may read, with every version."""

    queryset = InformationDocument.objects.none()
    serializer_class = serializers.InformationDocumentSerializer
    lookup_field = "reference"
    lookup_value_regex = "[-A-Za-z0-9]+"
    ordering = ("-opened_at", "-pk")

    def visible_to(self, user: User) -> QuerySet[InformationDocument]:
        return queries.visible_documents(user).prefetch_related(
            "versions__file", "omissions", "final_terms__file"
        )

    @extend_schema(responses=CHECKLIST)
    @action(detail=True, pagination_class=None)
    def checklist(self, request: Request, reference: str) -> Response:
        """The Annex 1 items with their cited pages and marks. For staff only."""
        document = self.get_object()
        caller(request).require(*REVIEWERS)
        return Response(serializers.ChecklistLineSerializer(review.checklist(document), many=True).data)

    @extend_schema(request=request_body(MarkForm.base_fields), responses=CHECKLIST)
    @checklist.mapping.post
    def mark(self, request: Request, reference: str) -> Response:
        """Mark one item as met or failed."""
        document, user = self.get_object(), caller(request)
        user.require(Role.LISTING_OFFICER)
        review.mark_item(
            document, by=user, **valid_form(MarkForm, request, user=user, case=document).cleaned_data
        )
        return Response(serializers.ChecklistLineSerializer(review.checklist(document), many=True).data)


def _require_issuer(request: Request) -> None:
    if not caller(request).holds(Role.ISSUER):
        raise PermissionDenied


class DocumentChecks(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(
        tags=["document"],
        request=request_body(CheckForm.base_fields),
        responses=serializers.DocumentCheckSerializer,
    )
    def post(self, request: Request) -> Response:
        """Check a file and its cross-reference list. Nothing is kept."""
        _require_issuer(request)
        form = valid_form(CheckForm, request, user=caller(request))
        result = {"page_count": form.cleaned_data["inspection"].page_count, "findings": form.findings()}
        return Response(serializers.DocumentCheckSerializer(result).data)


class PublishFinalTerms(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(
        tags=["document"],
        request=request_body(FinalTermsForm.base_fields),
        responses={201: serializers.FinalTermsSerializer},
    )
    def post(self, request: Request) -> Response:
        """Publish final terms under a base document, named by its reference."""
        _require_issuer(request)
        terms = submit_final_terms(valid_form(FinalTermsForm, request, user=caller(request)))
        return Response(serializers.FinalTermsSerializer(terms).data, status.HTTP_201_CREATED)


class AnnexItems(Public):
    @extend_schema(tags=["public"], responses=serializers.AnnexItemSerializer(many=True))
    def get(self, request: Request) -> Response:
        """What an information document must contain (XB Annex 1)."""
        return Response(serializers.AnnexItemSerializer(annex.ITEMS, many=True).data)
