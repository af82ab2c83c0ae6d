from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.cases.forms import StepForm
from exchange.errors import Refused
from exchange.files.fields import PdfField
from exchange.web.forms import CountField, LongTextField
from trading.cancellations.models import Ground
from trading.deals.fields import TraderField
from trading.members.models import member_of
from trading.members.rights import check_password


class AccountForm(StepForm):
    account = LongTextField(label=_("What happened"), help_text=_("The other party does not see this."))


class _GroundsForm(AccountForm):
    ground = forms.ChoiceField(label=_("Ground"), choices=Ground.choices, widget=forms.RadioSelect)


class RequestForm(_GroundsForm):
    fill = CountField(label=_("Your side of the trade"), help_text=_("Its id in the list of your trades."))

    field_order = ["fill", "ground"]


class CallForm(_GroundsForm):
    caller = TraderField(label=_("Caller"))
    password = forms.CharField(
        label=_("The member's agreed password"),
        max_length=200,
        widget=forms.PasswordInput({"autocomplete": "off"}),
        help_text=_("As the caller gives it. It is checked, and never kept."),
    )
    trade = CountField(label=_("Trade number"))
    called_at = forms.TimeField(
        label=_("Time of the call"),
        required=False,
        widget=forms.TimeInput(attrs={"type": "time", "step": 1}),
        help_text=_("Budapest time, as on the recording. If empty, the call counts as made now."),
    )

    field_order = ["caller", "password", "trade", "called_at", "ground"]

    def arguments(self) -> dict[str, Any]:
        """The supervisor accepts a request only after the agreed password (XB III 4.4 f, 4.5)."""
        if (member := member_of(self.cleaned_data["caller"])) is None:
            raise Refused(_("Only a member's named traders can trade."), clause="XB III 1.6", field="caller")
        check_password(member, self.cleaned_data["password"], by=self.user)
        return {name: value for name, value in self.cleaned_data.items() if name != "password"}


class SignedFormForm(StepForm):
    signed_form = PdfField(label=_("The signed form"))


class RefusalForm(StepForm):
    reasons = LongTextField(
        label=_("Reasons"), help_text=_("These go into a public resolution word for word. Name no member.")
    )


class CancellationForm(RefusalForm):
    consulted = forms.BooleanField(
        label=_("The operator had consulted the member about the order"), required=False
    )
    exceptional = forms.BooleanField(
        label=_("Cancel even if the ground is not met, in special circumstances (XB III 5.6.7)"),
        required=False,
    )

    def prepare(self) -> None:
        if self.case.ground != Ground.MATCHING:
            del self.fields["consulted"]
