from typing import Any

from django.urls import reverse
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from exchange.accounts.models import User
from exchange.cases import queries
from exchange.cases.models import Case, CaseEvent, CaseLetter, CaseMessage, CaseNote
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
        return reverse("api-case-file", args=[self.context["case"].reference, file.token])


class EventSerializer(serializers.ModelSerializer[CaseEvent]):
    by = serializers.CharField(
        source="by.name", allow_null=True, help_text="Null if the system took the step."
    )
    files = FileSerializer(many=True)

    class Meta:
        model = CaseEvent
        fields = ["step", "by", "at", "note", "due", "files"]


class LetterSerializer(serializers.ModelSerializer[CaseLetter]):
    digest = serializers.CharField(help_text="Send it with the step as `previewed`.")

    class Meta:
        model = CaseLetter
        fields = ["language", "html", "digest"]


class CaseNoteSerializer(serializers.ModelSerializer[CaseNote]):
    by = serializers.CharField(source="by.name")
    attachment = FileSerializer(allow_null=True)

    class Meta:
        model = CaseNote
        fields = ["by", "at", "text", "attachment"]


class CaseMessageSerializer(serializers.ModelSerializer[CaseMessage]):
    by = serializers.CharField(source="by.name")
    attachment = FileSerializer(allow_null=True)

    class Meta:
        model = CaseMessage
        fields = ["by", "at", "text", "attachment", "from_staff", "wants_answer", "due"]


class PersonSerializer(serializers.ModelSerializer[User]):
    class Meta:
        model = User
        ref_name = "Colleague"
        fields = ["id", "name"]


class DeadlineSerializer(serializers.Serializer[Any]):
    task = serializers.CharField()
    day = serializers.DateField()
    hour = serializers.TimeField(allow_null=True, help_text="Budapest time; null if the whole day counts.")
    reasoning = serializers.CharField()
    clause = serializers.CharField()


class DraftSerializer(serializers.ModelSerializer[Draft]):
    pdf = serializers.SerializerMethodField()

    class Meta:
        model = Draft
        fields = ["title", "body", "confidential", "pdf"]

    def get_pdf(self, draft: Draft) -> str:
        return reverse("api-draft-pdf", args=[draft.case.reference, draft.pk])


class CaseResolutionSerializer(serializers.ModelSerializer[Resolution]):
    pdf = FileSerializer(source="printout.file", allow_null=True)

    class Meta:
        model = Resolution
        fields = ["number", "title", "confidential", "signed_at", "pdf"]


class CaseSerializer(serializers.ModelSerializer[Case]):
    procedure = serializers.CharField(source="kind")
    party = serializers.CharField(source="party.name", allow_null=True)
    state = serializers.SerializerMethodField()
    assignee = serializers.SerializerMethodField(help_text="Always null for a party.")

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
            "assignee",
        ]

    @property
    def reader(self) -> User:
        user: User = self.context["request"].user
        return user

    @extend_schema_field(PersonSerializer(allow_null=True))
    def get_assignee(self, case: Case) -> Any:
        assignment = getattr(case, "assignment", None) if self.reader.is_staff else None
        return PersonSerializer(assignment.user).data if assignment else None

    def get_state(self, case: Case) -> str:
        return procedure_of(case).state_seen_by(self.reader, case.state)


class CaseDetailSerializer(CaseSerializer):
    steps = serializers.SerializerMethodField(help_text="The steps that you may take now.")
    facts = serializers.SerializerMethodField(help_text="As the case's page shows them.")
    deadlines = serializers.SerializerMethodField()
    timeline = serializers.SerializerMethodField()
    drafts = serializers.SerializerMethodField()
    notes = serializers.SerializerMethodField(help_text="Always empty for a party.")
    messages = serializers.SerializerMethodField()
    resolutions = CaseResolutionSerializer(many=True)

    class Meta(CaseSerializer.Meta):
        fields = [
            *CaseSerializer.Meta.fields,
            "steps",
            "facts",
            "deadlines",
            "timeline",
            "drafts",
            "notes",
            "messages",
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

    @extend_schema_field(CaseNoteSerializer(many=True))
    def get_notes(self, case: Case) -> Any:
        return CaseNoteSerializer(
            queries.visible_notes(case, self.reader), many=True, context=self.context
        ).data

    @extend_schema_field(CaseMessageSerializer(many=True))
    def get_messages(self, case: Case) -> Any:
        return CaseMessageSerializer(queries.messages_of(case), many=True, context=self.context).data
