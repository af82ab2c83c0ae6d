from django import forms
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import Firm
from exchange.calendar.models import current_calendar
from exchange.cases.forms import StepForm
from exchange.web.forms import LineField, LongTextField
from listings.securities.forms import entry_field


class ShareForm(StepForm):
    name = entry_field("name")
    isin = entry_field("isin")
    ticker = entry_field("ticker")
    currency = entry_field("currency")


class BetaRequestForm(ShareForm):
    home_market = entry_field("home_market", help_text=_("The regulated market in the EEA where it trades."))
    note = LongTextField(label=_("Note"), required=False)


class TradingTermsForm(StepForm):
    tick = entry_field("tick")
    lot = entry_field("lot", initial=1)
    registration_price = entry_field("registration_price", help_text=_("The first reference price."))
    first_trading_day = entry_field("first_trading_day")

    def prepare(self) -> None:
        self.initial["first_trading_day"] = current_calendar().add_trading_days(clock.today(), 2)


class BetaApprovalForm(TradingTermsForm):
    ticker = entry_field("ticker")
    on_regulated_market = forms.BooleanField(
        label=_("It is a share, and trades on a regulated market in the EEA (BT 3.1)"), required=False
    )
    keler_statement = LineField(
        label=_("Number and date of KELER's statement of acceptance"), max_length=200, required=False
    )

    field_order = ["ticker"]

    def prepare(self) -> None:
        super().prepare()
        self.initial["ticker"] = self.case.edit["new"]["ticker"]


class XtendForm(TradingTermsForm, ShareForm):
    issuer = forms.ModelChoiceField(Firm.objects.filter(is_issuer=True), label=_("Issuer"))
    face_value = entry_field("face_value")
    quantity = entry_field("quantity")
    lei = entry_field("lei", required=False)
    cfi = entry_field("cfi", required=False)
    fisn = entry_field("fisn", required=False)

    field_order = ["issuer", "name", "isin", "ticker", "currency", "face_value", "quantity"]
