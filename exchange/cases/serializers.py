from typing import Any

from django.urls import reverse
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from exchange.accounts.models import User
from exchange.cases import queries
from exchange.cases.models import Case, CaseEvent
from exchange.cases.procedure import deadlines_of, procedure_of
from exchange.files.models import StoredFile
from exchange.resolutions.models import Draft, Resolution
from exchange.web.formats import format_value


class FileSerializer(serializers.ModelSerializer[StoredFile]):
    url = serializers.SerializerMethodField()

    class Meta:
        model = StoredFile
        fields = ["name", "size", "sha256", "url"]

    def get_url(self, file: StoredFile) -> str:
        return reverse("api-case-file", args=[self.context["case"].reference, file.pk])


class EventSerializer(serializers.ModelSerializer[CaseEvent]):
    by = serializers.CharField(source="by.name")
    files = FileSerializer(many=True)

    class Meta:
        model = CaseEvent
        fields = ["step", "by", "at", "note", "due", "files"]


class DeadlineSerializer(serializers.Serializer[Any]):
    task = serializers.CharField()
    day = serializers.DateField()
    hour = serializers.TimeField(allow_null=True, help_text="Budapest time; null if the whole day counts.")
    reasoning = serializers.CharField()
    clause = serializers.CharField()


class DraftSerializer(serializers.ModelSerializer[Draft]):
    class Meta:
        model = Draft
        fields = ["title", "body", "confidential"]


class CaseResolutionSerializer(serializers.ModelSerializer[Resolution]):
    pdf = FileSerializer(source="printout.file", allow_null=True)

    class Meta:
        model = Resolution
        fields = ["number", "title", "confidential", "signed_at", "pdf"]


class CaseSerializer(serializers.ModelSerializer[Case]):
    procedure = serializers.CharField(source="kind")
    party = serializers.CharField(source="party.name", allow_null=True)
    state = serializers.SerializerMethodField()

    class Meta:
        model = Case
        fields = [
            "reference",
            "procedure",
            "market",
            "party",
            "title",
            "state",
            "opened_at",
            "due_on",
        ]

    @property
    def reader(self) -> User:
        user: User = self.context["request"].user
        return user

    def get_state(self, case: Case) -> str:
        return procedure_of(case).state_seen_by(self.reader, case.state)


class CaseDetailSerializer(CaseSerializer):
    steps = serializers.SerializerMethodField(help_text="The steps that you may take now.")
    facts = serializers.SerializerMethodField(help_text="As the case's page shows them.")
    deadlines = serializers.SerializerMethodField()
    timeline = serializers.SerializerMethodField()
    drafts = serializers.SerializerMethodField()
    resolutions = CaseResolutionSerializer(many=True)

    class Meta(CaseSerializer.Meta):
        fields = [
            *CaseSerializer.Meta.fields,
            "steps",
            "facts",
            "deadlines",
            "timeline",
            "drafts",
            "resolutions",
        ]

    def get_steps(self, case: Case) -> list[str]:
        return list(procedure_of(case).steps_open_to(self.reader, case))

    def get_facts(self, case: Case) -> dict[str, str]:
        return {str(label): str(format_value(value)) for label, value in procedure_of(case).facts(case)}

    @extend_schema_field(DeadlineSerializer(many=True))
    def get_deadlines(self, case: Case) -> Any:
        return DeadlineSerializer(deadlines_of(case), many=True).data

    @extend_schema_field(EventSerializer(many=True))
    def get_timeline(self, case: Case) -> Any:
        return EventSerializer(queries.timeline(case, self.reader), many=True, context=self.context).data

    @extend_schema_field(DraftSerializer(many=True))
    def get_drafts(self, case: Case) -> Any:
        return DraftSerializer(queries.visible_drafts(case, self.reader), many=True).data
