from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import ApiToken, Firm, User
from exchange.accounts.tokens import trading_tokens
from exchange.cases.forms import StepForm
from exchange.markets.market import Market
from exchange.web.forms import AmountField, CountField, DayField, Form, LineField
from trading.members.models import Algorithm, DirectClient, traders_of


class LimitForm(Form):
    """An empty field leaves the market's limit."""

    maximum_value = AmountField(
        label=_("Largest value of one order, in EUR"), decimal_places=2, required=False
    )
    maximum_quantity = CountField(label=_("Most pieces in one order"), required=False)


class MemberForm(StepForm):
    """Its fields are the keyword arguments of a service that concerns one member."""

    def __init__(self, *args: Any, member: Firm, **kwargs: Any) -> None:
        self.member = member
        super().__init__(*args, **kwargs)


class TraderForm(MemberForm):
    trader = forms.ModelChoiceField(User.objects.none(), label=_("Trader"))

    def prepare(self) -> None:
        self.limit_choices("trader", traders_of(self.member))


class SeatForm(TraderForm):
    group = LineField(
        label=_("Trader group"),
        help_text=_("Traders with the same group name share their orders. So do all who have none."),
        max_length=50,
        required=False,
    )
    is_head = forms.BooleanField(label=_("Head trader: handles the whole firm's orders"), required=False)
    stopped = forms.BooleanField(label=_("Stopped: may look, but not trade"), required=False)


class RequestedSeatForm(SeatForm):
    reason = LineField(label=_("Who asked, and how"), max_length=500)
    password = forms.CharField(
        label=_("The member's agreed password"),
        max_length=200,
        widget=forms.PasswordInput(attrs={"autocomplete": "off"}),
    )


class LoginForm(TraderForm):
    reason = LineField(label=_("Reason"), help_text=_("The member sees it."), max_length=500)


class MessageLimitForm(MemberForm):
    market = forms.ChoiceField(label=_("Market"), choices=Market.choices)
    limit = CountField(
        label=_("Messages per second"),
        help_text=_("Leave it empty for the market's limit."),
        max_value=100_000,
        required=False,
    )
    reason = LineField(label=_("Reason"), max_length=500)


class PasswordForm(MemberForm):
    password = forms.CharField(
        label=_("New agreed password"),
        help_text=_("At least 8 characters. It is said aloud to staff, so use it for nothing else."),
        min_length=8,
        max_length=200,
        widget=forms.PasswordInput(attrs={"autocomplete": "new-password"}),
    )


class AlgorithmForm(MemberForm):
    code = forms.RegexField(
        r"^[A-Za-z0-9]+\Z",
        label=_("Algorithm id"),
        help_text=_("At most 50 letters and digits, with no accents (XB III 7.2.1)."),
        max_length=50,
        strip=True,
    )
    name = LineField(label=_("What it does"), max_length=200)
    tested_on = DayField(label=_("Tested on"))
    tested_with = LineField(label=_("Means of testing"), max_length=200)


class ClientForm(MemberForm):
    code = forms.RegexField(
        r"^[0-9]+\Z", label=_("Short code"), help_text=_("At most 20 digits."), max_length=20, strip=True
    )
    name = LineField(label=_("Client's name"), max_length=200)
    access = forms.ChoiceField(label=_("Kind of access"), choices=DirectClient.Access.choices)


class AlgorithmWithdrawalForm(MemberForm):
    entry = forms.ModelChoiceField(
        Algorithm.objects.none(), label=_("Algorithm"), help_text=_("New orders that name it are refused.")
    )

    def prepare(self) -> None:
        self.limit_choices("entry", Algorithm.objects.filter(firm=self.member, withdrawn_at=None))


class ClientWithdrawalForm(MemberForm):
    entry = forms.ModelChoiceField(
        DirectClient.objects.none(),
        label=_("Client"),
        help_text=_("New orders with its short code are refused, until you register it again."),
    )

    def prepare(self) -> None:
        self.limit_choices("entry", DirectClient.objects.filter(firm=self.member, withdrawn_at=None))


class TokenForm(MemberForm):
    token = forms.ModelChoiceField(ApiToken.objects.none(), label=_("API token"))

    def prepare(self) -> None:
        self.limit_choices("token", trading_tokens(self.member))


class VendorForm(Form):
    firm = forms.ModelChoiceField(
        Firm.objects.filter(is_data_vendor=True),
        label=_("Firm"),
        help_text=_("An administrator enrols it as a data vendor first."),
    )
    contract = LineField(label=_("Its contract's number and date"), max_length=200)
    xbond = forms.BooleanField(label=Market.XBOND.label, required=False)
    xtend = forms.BooleanField(label=Market.XTEND.label, required=False)
    beta = forms.BooleanField(label=Market.BETA.label, required=False)
