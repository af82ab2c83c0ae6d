from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import Firm
from exchange.cases.forms import ReasonsForm, StepForm
from exchange.files.fields import PdfField
from exchange.markets.market import Market
from exchange.web.forms import AmountField, LineField, LongTextField


class NoticeForm(StepForm):
    issuer = forms.ModelChoiceField(Firm.objects.none(), label=_("Issuer"))
    subject = LineField(label=_("Subject"), max_length=200)
    facts = LongTextField(
        label=_("Facts"), help_text=_("The notice must not name the planned sanction or amount (XB II 14.6).")
    )
    rules_breached = LineField(label=_("Rules breached"), max_length=200, help_text=_("Such as XB II 7.1."))

    def prepare(self) -> None:
        self.limit_choices("issuer", Firm.objects.filter(securities__market=Market.XBOND).distinct())


class CommentForm(StepForm):
    comments = LongTextField(label=_("Your comments"), help_text=_("Explain the cause, and any cure."))
    attachment = PdfField(label=_("Attachment"), required=False)


class FineForm(ReasonsForm):
    amount = AmountField(label=_("Amount in HUF"), decimal_places=0)
    why_no_warning = LongTextField(
        label=_("Why no warning comes first"),
        required=False,
        help_text=_("Needed if the issuer has had no sanction before (XB II 14.3)."),
    )

    field_order = ["amount"]
