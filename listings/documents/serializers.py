from rest_framework import serializers

from exchange.api.base import caller
from exchange.cases.procedure import procedure_of
from listings.documents.models import DocumentVersion, FinalTerms, InformationDocument, Mark, Omission


class DocumentVersionSerializer(serializers.ModelSerializer[DocumentVersion]):
    name = serializers.CharField(source="file.name")
    sha256 = serializers.CharField(source="file.sha256")
    pages = serializers.DictField(child=serializers.IntegerField(), help_text="A page by item of Annex 1.")

    class Meta:
        model = DocumentVersion
        fields = ["number", "filed_at", "file", "name", "sha256", "page_count", "pages"]


class OmissionSerializer(serializers.ModelSerializer[Omission]):
    class Meta:
        model = Omission
        fields = ["item", "ground", "reasons", "granted"]


class FinalTermsSerializer(serializers.ModelSerializer[FinalTerms]):
    sha256 = serializers.CharField(source="file.sha256")

    class Meta:
        model = FinalTerms
        fields = [
            "isin",
            "issue_starts",
            "published_at",
            "sha256",
            "issuer_site_link",
            "supervisor_store_link",
        ]


class InformationDocumentSerializer(serializers.ModelSerializer[InformationDocument]):
    document_type = serializers.CharField(help_text="single, base or supplement")
    security_type = serializers.CharField(help_text="bond or government")
    amends = serializers.CharField(source="amends.reference", allow_null=True)
    state = serializers.SerializerMethodField()
    versions = DocumentVersionSerializer(many=True)
    omissions = OmissionSerializer(many=True)
    final_terms = FinalTermsSerializer(many=True)

    class Meta:
        model = InformationDocument
        fields = [
            "reference",
            "party",
            "title",
            "document_type",
            "security_type",
            "isin",
            "amends",
            "state",
            "approved_at",
            "published_at",
            "issuer_site_link",
            "supervisor_store_link",
            "versions",
            "omissions",
            "final_terms",
        ]

    def get_state(self, document: InformationDocument) -> str:
        return procedure_of(document).state_seen_by(caller(self.context["request"]), document.state)


class AnnexItemSerializer(serializers.Serializer[object]):
    number = serializers.CharField()
    title = serializers.CharField()
    summary = serializers.CharField()
    parts = serializers.DictField(child=serializers.CharField())


class MarkSerializer(serializers.ModelSerializer[Mark]):
    version = serializers.IntegerField(source="version.number")
    verdict = serializers.CharField(help_text="met, failed, or empty")
    by = serializers.CharField()

    class Meta:
        model = Mark
        fields = ["version", "verdict", "remark", "by", "at"]


class ChecklistLineSerializer(serializers.Serializer[object]):
    item = AnnexItemSerializer()
    page = serializers.IntegerField(allow_null=True)
    mark = MarkSerializer(allow_null=True)
    earlier = MarkSerializer(many=True)
    omissions = OmissionSerializer(many=True)


class DocumentFindingSerializer(serializers.Serializer[object]):
    field = serializers.CharField()
    message = serializers.CharField()
    clause = serializers.CharField()


class DocumentCheckSerializer(serializers.Serializer[object]):
    page_count = serializers.IntegerField()
    findings = DocumentFindingSerializer(many=True)
