from decimal import Decimal

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import Firm
from exchange.accounts.roles import Role
from exchange.calendar.models import current_calendar
from exchange.cases.forms import ReasonsForm, StepForm
from exchange.files.fields import PdfField
from exchange.web.forms import AmountField, CountField, DayField, LineField, LongTextField
from listings.registration.desk_steps import earliest_cure_day, earliest_first_trading_day
from listings.securities.fields import IsinField, TickerField
from listings.securities.models import Currency, Kind


class TermsForm(StepForm):
    name = LineField(label=_("Name of the security"), max_length=150)
    security_type = forms.ChoiceField(
        label=_("Type"), choices=[(kind, kind.label) for kind in (Kind.BOND, Kind.GOVERNMENT)]
    )
    isin = IsinField(label=_("ISIN"))
    ticker = TickerField(label=_("Ticker"), help_text=_("Up to 12 letters and digits."))
    currency = forms.ChoiceField(label=_("Currency"), choices=Currency.choices)
    face_value = AmountField(label=_("Face value of one piece"), decimal_places=2)
    quantity = CountField(label=_("Pieces issued"))
    coupon_rate = AmountField(
        label=_("Coupon, % a year"),
        whole_digits=3,
        min_value=Decimal(0),
        required=False,
        help_text=_("Leave it empty for discount paper."),
    )
    issue_date = DayField(label=_("Issue date"))
    maturity = DayField(label=_("Maturity"))
    registration_price = AmountField(
        label=_("Registration price, % of face value"),
        whole_digits=4,
        help_text=_("The latest price on other venues, else of your last transaction, else the issue price."),
    )


class RequestForm(TermsForm):
    issuer = forms.ModelChoiceField(Firm.objects.none(), label=_("Issuer"))
    requested_first_trading_day = DayField(label=_("First trading day that you ask for"), required=False)
    document = PdfField(label=_("Information document"), help_text=_("A searchable PDF."))
    document_approval_confidential = forms.BooleanField(
        label=_("Do not publish the resolution that approves the document"), required=False
    )
    declarations = forms.BooleanField(
        label=_(
            "The series was issued lawfully and is freely transferable, and the issuer accepts the rules of "
            "the market and of the depository (XB II 3.2)."
        )
    )

    field_order = ["issuer"]

    def prepare(self) -> None:
        self.limit_choices("issuer", Firm.objects.filter(grants__user=self.user, grants__role=Role.ISSUER))

    def clean(self) -> None:
        self.cleaned_data.pop("declarations", None)


class CureForm(TermsForm):
    answer = LongTextField(label=_("What you have changed"))
    document = PdfField(
        label=_("New version of the information document"),
        required=False,
        help_text=_("Leave it empty if the document has not changed."),
    )

    field_order = ["answer", "document"]

    def prepare(self) -> None:
        self.initial = self.case.terms


class DeficiencyForm(StepForm):
    defects = LongTextField(label=_("Deficiencies"), help_text=_("The issuer gets this text word for word."))
    due = DayField(label=_("Cure by"))

    def prepare(self) -> None:
        self.initial = {"due": earliest_cure_day(self.case)}


class DaysForm(StepForm):
    registration_day = DayField(label=_("Registration day"))
    first_trading_day = DayField(label=_("First trading day"))

    def prepare(self) -> None:
        # A day to spare, so that the signatory and the issuer need not both act by noon today.
        calendar = current_calendar()
        comfortable = calendar.add_trading_days(earliest_first_trading_day(self.case), 1)
        first = calendar.trading_day_from(
            max(comfortable, self.case.requested_first_trading_day or clock.today())
        )
        self.initial = {"registration_day": first, "first_trading_day": first}


class RefusalForm(ReasonsForm):
    approve_document = forms.BooleanField(
        label=_("The information document meets the rules: approve it all the same (XB II 4.5)"),
        required=False,
    )


class PublicationForm(StepForm):
    issuer_site_link = forms.URLField(
        label=_("Link to the document on your own site"), max_length=500, assume_scheme="https"
    )
    supervisor_store_link = forms.URLField(
        label=_("Link to it in the supervisory authority's store"), max_length=500, assume_scheme="https"
    )
