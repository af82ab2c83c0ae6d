from typing import Any

from django import forms
from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _
from django.utils.translation import override

from exchange import clock
from exchange.calendar.models import current_calendar
from exchange.cases.forms import ReasonsForm, StepForm
from exchange.files.fields import PdfField
from exchange.web.forms import DayField, LineField, LongTextField
from listings.bonds.terms import CouponType
from listings.documents.periods import earliest_cure_day
from listings.issuers.models import details_of
from listings.registration.clearing import INTRODUCTIONS, outstanding
from listings.registration.conditions import earliest_first_trading_day
from listings.registration.desk_steps import waivable
from listings.registration.models import RefusalGround, Requirement, WaiverGround
from listings.requests.common_rows import ACCRUED_INTEREST
from listings.requests.forms import VersionForm
from listings.requests.models import RequestDraft, drafts_of
from listings.requests.uploads import Examination


class FilingForm(VersionForm):
    draft = forms.CharField(label=_("Key of the draft"), max_length=32)

    kind: str  # each procedure takes its own form

    def clean_draft(self) -> RequestDraft:
        draft = drafts_of(self.user).filter(pk=self.cleaned_data["draft"], form=self.kind).first()
        if draft is None:
            raise ValidationError(_("You have no such draft of this form."))
        return draft


def filing_form(kind: str) -> type[FilingForm]:
    return type("FilingForm", (FilingForm,), {"kind": kind})


class CureForm(VersionForm):
    answer = LongTextField(label=_("What you have changed"))


class DeficiencyForm(StepForm):
    defects = LongTextField(label=_("Deficiencies"), help_text=_("The issuer gets this text word for word."))
    due = DayField(label=_("Cure by"))

    def prepare(self) -> None:
        self.initial = {"due": earliest_cure_day(self.case)}


class HearingForm(StepForm):
    day = DayField(label=_("Day"))
    time_and_place = LineField(label=_("Time and place"), max_length=200)
    persons = LongTextField(label=_("Officers or representatives to be heard"))


class SuspensionForm(StepForm):
    reasons = LongTextField(label=_("Reasons"), help_text=_("The issuer gets this text word for word."))


class WaiverForm(ReasonsForm):
    requirement = forms.ChoiceField(label=_("Condition"), choices=Requirement.choices)
    ground = forms.ChoiceField(label=_("Ground"), choices=WaiverGround.choices)

    field_order = ["requirement", "ground"]

    def prepare(self) -> None:
        field: Any = self.fields["requirement"]
        field.choices = [(key.value, key.label) for key in waivable(self.case)]


class DaysForm(StepForm):
    registration_day = DayField(label=_("Registration day"))
    first_trading_day = DayField(label=_("First trading day"))

    def prepare(self) -> None:
        # A day to spare, so that the signatory and the issuer need not both act by noon today.
        calendar, filing = current_calendar(), self.case
        comfortable = calendar.add_trading_days(earliest_first_trading_day(filing), 1)
        first = calendar.trading_day_from(max(comfortable, filing.requested_first_trading_day))
        as_asked = first == filing.requested_first_trading_day and not filing.days
        asked = filing.requested_registration_day
        registration = asked if as_asked and asked > clock.today() else first
        self.initial = {"registration_day": registration, "first_trading_day": first}


class RefusalForm(StepForm):
    ground = forms.ChoiceField(label=_("Ground"), choices=RefusalGround.choices, required=False)
    reasons = LongTextField(
        label=_("Reasons"), required=False, help_text=_("These go into the resolution word for word.")
    )


class PublicationForm(StepForm):
    issuer_site_link = forms.URLField(
        label=_("Link to the document on your own site"), max_length=500, assume_scheme="https"
    )
    supervisor_store_link = forms.URLField(
        label=_("Link to it in the supervisory authority's store"), max_length=500, assume_scheme="https"
    )


class ProofForm(StepForm):
    keler_statement = PdfField(label=_("KELER's statement"))
    accrued_interest_supplied = forms.BooleanField(label=ACCRUED_INTEREST, required=False)

    def clean(self) -> None:
        supplied = self.cleaned_data.pop("accrued_interest_supplied")
        if self.case.coupon_type != CouponType.DISCOUNT and not supplied:
            message = _("For paper with a coupon, the statement must say this (XB II 3.4).")
            raise ValidationError({"accrued_interest_supplied": message})
        if statement := self.cleaned_data.get("keler_statement"):
            self.cleaned_data["examination"] = Examination.of(statement, "keler_statement")


class IntroductionForm(StepForm):
    language_notice = LongTextField(label=_("Notice of your reporting language"))
    contact_notice = LongTextField(label=_("Notice of your investor contact"))

    def prepare(self) -> None:
        issuer, due = self.case.issuer, outstanding(self.case)
        for key, (name, _category) in INTRODUCTIONS.items():
            if key not in due:
                del self.fields[name]
        held = details_of(issuer)
        contact = [held.get(f"investor_{part}") for part in ("name", "position", "address", "phone", "email")]
        with override(issuer.language):
            about = {
                "issuer": issuer,
                "language": dict(settings.LANGUAGES)[held.get("reporting_language") or issuer.language],
                "contact": ", ".join(part for part in contact if part),
            }
            self.initial = {
                "language_notice": _("%(issuer)s reports in this language while listed: %(language)s.")
                % about,
                "contact_notice": _("The investor contact of %(issuer)s: %(contact)s") % about,
            }
