from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import Firm
from exchange.accounts.roles import Role
from exchange.cases.forms import ReasonsForm, StepForm
from exchange.files.fields import PdfField
from exchange.web.forms import CountField, DayField, LineField, LongTextField
from listings.documents import annex, checks, periods, queries, review
from listings.documents.cross_references import cited_pages, page_fields
from listings.documents.fields import DocumentField, offer_documents
from listings.documents.models import DocumentType, OmissionGround, Verdict, items_for
from listings.securities.fields import IsinField
from listings.securities.models import Kind

PAGE_FIELDS = page_fields()
PageFields: Any = type("PageFields", (StepForm,), dict(PAGE_FIELDS))


class FileForm(PageFields):  # type: ignore[misc]
    """A file with its cross-reference list. The service gets `file`, `inspection` and `pages`."""

    template_name = "documents/file_form.html"

    file = PdfField(label=_("Document"), help_text=_("A searchable PDF."))

    def groups(self) -> dict[str, list[forms.BoundField]]:
        return {
            "main": [field for field in self if field.name not in PAGE_FIELDS],
            "pages": [field for field in self if field.name in PAGE_FIELDS],
        }

    def ask_only_for(self, items: list[annex.Item]) -> None:
        for name in PAGE_FIELDS.keys() - {checks.page_field(item) for item in items}:
            del self.fields[name]

    def clean(self) -> None:
        data = self.cleaned_data
        data["pages"] = cited_pages(data)
        for name in PAGE_FIELDS:
            data.pop(name, None)
        if data.get("file"):
            data["inspection"] = checks.inspect(data["file"])


class CheckForm(FileForm):
    document_type = forms.ChoiceField(
        label=_("Kind of document"),
        choices=[(kind, kind.label) for kind in (DocumentType.SINGLE, DocumentType.BASE)],
        help_text=_("A base document serves a whole programme, and leaves out item 13."),
    )
    security_type = forms.ChoiceField(
        label=_("Type of security"),
        choices=[(kind, kind.label) for kind in (Kind.BOND, Kind.GOVERNMENT)],
        help_text=_("A government security answers items 1 and 13 only."),
    )

    field_order = ["document_type", "security_type", "file"]

    def findings(self) -> list[checks.Finding]:
        data = self.cleaned_data
        return checks.findings(
            data["inspection"], data["pages"], items_for(data["document_type"], data["security_type"])
        )


class DocumentForm(CheckForm):
    issuer = forms.ModelChoiceField(Firm.objects.none(), label=_("Issuer"))
    title = LineField(label=_("Title"), max_length=200)
    isin = IsinField(label=_("ISIN"), required=False, help_text=_("Of a single series, if it has one yet."))
    approval_confidential = forms.BooleanField(
        label=_("Do not publish the resolution that approves the document"), required=False
    )

    field_order = ["issuer", "title", "document_type", "security_type", "isin", "file"]

    def prepare(self) -> None:
        self.limit_choices(
            "issuer", Firm.objects.filter(pk__in=[firm.pk for firm in self.user.firms_as(Role.ISSUER)])
        )

    def clean(self) -> None:
        super().clean()
        if {"inspection", "document_type", "security_type"} <= self.cleaned_data.keys():
            for finding in self.findings():
                if finding.field not in self.errors:
                    self.add_error(finding.field, str(finding))


class OrderedSupplementForm(FileForm):
    title = LineField(label=_("Title"), max_length=200)
    reason = LongTextField(label=_("The new fact or circumstance"))
    approval_confidential = forms.NullBooleanField(
        label=_("Approving resolution"),
        required=False,
        widget=forms.Select(
            choices=[("", _("Same as the document's")), ("true", _("Confidential")), ("false", _("Public"))]
        ),
    )

    field_order = ["title", "reason", "file"]

    def prepare(self) -> None:
        self.ask_only_for(self.case.concerns.items)


class SupplementForm(OrderedSupplementForm):
    amends = DocumentField(label=_("Document to supplement"))

    field_order = ["amends", "title", "reason", "file"]

    def prepare(self) -> None:
        offer_documents(self.fields["amends"], queries.own_documents(self.user))


class CureForm(FileForm):
    answer = LongTextField(label=_("What you have changed"))
    file = PdfField(
        label=_("New version"), required=False, help_text=_("Leave it empty if the document has not changed.")
    )

    field_order = ["answer", "file"]

    def prepare(self) -> None:
        self.ask_only_for(self.case.items)
        pages = self.case.current.pages
        self.initial = {checks.page_field(item): pages.get(item.number) for item in self.case.items}


class ItemForm(StepForm):
    item = forms.ChoiceField(label=_("Item of Annex 1"))

    def offer(self, headings: dict[str, str]) -> None:
        field = self.fields["item"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = list(headings.items())


class OmissionForm(ItemForm):
    ground = forms.ChoiceField(label=_("Ground"), choices=OmissionGround.choices)
    reasons = LongTextField(label=_("Reasons"))

    def prepare(self) -> None:
        self.offer(annex.headings(self.case.items))


class OmissionDecisionForm(ItemForm):
    decision = forms.ChoiceField(
        label=_("Decision"), choices=[("grant", _("It may be left out")), ("deny", _("It must be included"))]
    )
    reasons = LongTextField(label=_("Reasons"), help_text=_("The issuer gets this text word for word."))

    def prepare(self) -> None:
        self.offer({each.item: str(each) for each in self.case.omissions.filter(granted=None)})


class MarkForm(ItemForm):
    version = CountField(label=_("Version"), help_text=_("The number of the version that you have read."))
    verdict = forms.ChoiceField(label=_("Finding"), choices=Verdict.choices, required=False)
    remark = LongTextField(label=_("Remark"), required=False)

    def prepare(self) -> None:
        self.offer({item.number: str(item) for item in self.case.items})


class DeficiencyForm(StepForm):
    defects = LongTextField(
        label=_("Deficiencies"),
        required=False,
        help_text=_(
            "The issuer gets this text word for word. Left empty, it lists the items marked as not met."
        ),
    )
    due = DayField(label=_("Cure by"))

    def prepare(self) -> None:
        self.initial = {
            "due": periods.earliest_cure_day(self.case),
            "defects": review.defects_text(self.case),
        }


class RefusalForm(ReasonsForm):
    other_rule = LineField(
        label=_("Other rule that is not met"),
        max_length=200,
        required=False,
        help_text=_("The resolution lists the items marked as not met by itself."),
    )


class PublicationForm(StepForm):
    issuer_site_link = forms.URLField(
        label=_("Link to the document on your own site"), max_length=500, assume_scheme="https"
    )
    supervisor_store_link = forms.URLField(
        label=_("Link to it in the supervisory authority's store"), max_length=500, assume_scheme="https"
    )


class FinalTermsForm(PublicationForm):
    document = DocumentField(label=_("Base document"))
    isin = IsinField(label=_("ISIN"))
    issue_starts = DayField(label=_("First day of the issue"))
    file = PdfField(label=_("Final terms"))
    says_unapproved = forms.BooleanField(
        label=_("The final terms say prominently that they need no approval from the operator (XB II 4.1).")
    )

    field_order = ["document", "isin", "issue_starts", "file"]

    def prepare(self) -> None:
        bases = queries.own_documents(self.user).filter(document_type=DocumentType.BASE)
        offer_documents(self.fields["document"], bases.exclude(published_at=None))

    def clean(self) -> None:
        self.cleaned_data.pop("says_unapproved", None)
