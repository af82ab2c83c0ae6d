from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.files.fields import PdfField, PdfInput
from exchange.web.forms import DayField, Form, LineField, LongTextField
from listings.disclosures.categories import RESERVED, Category
from listings.disclosures.models import Disclosure, DisclosureDraft
from listings.securities.models import Security


class PdfsInput(PdfInput):
    allow_multiple_selected = True


class PdfsField(PdfField):
    widget = PdfsInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        return [PdfField.clean(self, upload) for upload in data or () if upload]


class IssuerForm(Form):
    """Asks which issuer is meant only of a person who acts for several."""

    issuer = forms.ModelChoiceField(
        Firm.objects.none(), label=_("Issuer"), required=False, help_text=_("The firm that you act for.")
    )

    def __init__(self, *args: Any, user: User, issuer: Firm | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.issuers = [issuer] if issuer else user.firms_as(Role.ISSUER)
        self.offer("issuer", Firm.objects.filter(pk__in=[firm.pk for firm in self.issuers]))
        if len(self.issuers) == 1:
            self.fields["issuer"].widget = forms.HiddenInput()
        else:
            self.fields["issuer"].required = True

    def offer(self, name: str, choices: Any) -> None:
        field = self.fields[name]
        assert isinstance(field, forms.ModelChoiceField)
        field.queryset = choices

    def clean_issuer(self) -> Firm:
        chosen: Firm | None = self.cleaned_data["issuer"]
        return chosen or self.issuers[0]


class DraftForm(IssuerForm):
    category = forms.ChoiceField(
        label=_("Category"),
        choices=[("", "---------"), *(choice for choice in Category.choices if choice[0] not in RESERVED)],
    )
    concerns = DayField(
        label=_("Day that it concerns"),
        required=False,
        help_text=_("Needed for accounts (the year end) and for a payment (its day)."),
    )
    securities = forms.ModelMultipleChoiceField(
        Security.objects.none(),
        label=_("Securities"),
        to_field_name="isin",
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Choose none if it is about the issuer as a whole."),
    )
    title_hu = LineField(label=_("Title in Hungarian"), max_length=300, required=False)
    body_hu = LongTextField(label=_("Text in Hungarian"), required=False)
    title_en = LineField(label=_("Title in English"), max_length=300, required=False)
    body_en = LongTextField(label=_("Text in English"), required=False)
    attachments = PdfsField(label=_("Attach PDF files"), required=False)
    remove = forms.MultipleChoiceField(
        label=_("Remove attached files"), required=False, widget=forms.CheckboxSelectMultiple
    )
    corrects = forms.ModelChoiceField(Disclosure.objects.none(), required=False, widget=forms.HiddenInput)
    submission = forms.UUIDField(required=False, widget=forms.HiddenInput)
    version = forms.IntegerField(required=False, widget=forms.HiddenInput)

    def __init__(self, *args: Any, draft: DisclosureDraft | None = None, **kwargs: Any) -> None:
        super().__init__(*args, issuer=draft.issuer if draft else None, **kwargs)
        self.offer("securities", Security.objects.filter(issuer__in=self.issuers))
        self.offer("corrects", Disclosure.objects.filter(issuer__in=self.issuers))
        removal = self.fields["remove"]
        if draft and draft.links and isinstance(removal, forms.ChoiceField):
            removal.choices = [(file.sha256, file.name) for file, _url in draft.links]
        else:
            del self.fields["remove"]


def filled_from(item: Disclosure | DisclosureDraft) -> dict[str, Any]:
    return item.content | {"securities": [security.isin for security in item.securities.all()]}


class ReleaseForm(Form):
    at = forms.DateTimeField(
        label=_("Release at"),
        required=False,
        widget=forms.DateTimeInput(attrs={"type": "datetime-local"}, format="%Y-%m-%dT%H:%M"),
        help_text=_("Budapest time. It can be called off until then."),
    )
    version = forms.IntegerField(required=False, widget=forms.HiddenInput)

    def clean_at(self) -> Any:
        if (moment := self.cleaned_data["at"]) and not 1900 <= moment.year <= 2200:
            raise forms.ValidationError(_("Give a year from 1900 to 2200."), code="year")
        return moment


class TimingForm(ReleaseForm):
    """On the page, a time left empty must never mean "now"."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["at"].required = True
