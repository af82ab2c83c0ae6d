from decimal import Decimal
from functools import partial
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import Firm, User
from exchange.markets.market import Market
from exchange.web.forms import AmountField, CountField, DayField, Form, LineField, LongTextField
from trading import labels
from trading.engine import Ground, Kind
from trading.host.forms import RequestForm
from trading.members.models import Membership, traders_of
from trading.rulebooks import STRATEGIES
from trading.supervision.adjustments import CorporateAction
from trading.supervision.deeds import HOURS

Hour = partial(
    forms.TimeField,
    input_formats=["%H:%M", "%H:%M:%S"],
    widget=forms.TimeInput({"type": "time"}),
    help_text=_("Today, in Budapest time."),
)
Price = partial(AmountField, whole_digits=9, required=False)
Share = partial(
    AmountField, whole_digits=3, decimal_places=2, min_value=Decimal(0), max_value=100, required=False
)


class ActionForm(RequestForm):
    """Its other fields are the service's keyword arguments."""

    reason = LineField(label=_("Reason"), max_length=500, widget=forms.Textarea({"rows": 2}))

    def __init__(self, *args: Any, market: Market | None = None) -> None:
        """With no market it has every field, as the API's description needs."""
        super().__init__(*args)
        self.fields["reason"] = self.fields.pop("reason")
        self.fields[self.ID].required = False
        self.fields[self.ID].help_text = _("Your own id. Sent again, it gets the first answer.")
        if market:
            self.fit(market)

    def fit(self, market: Market) -> None:
        pass

    def arguments(self) -> dict[str, Any]:
        return {name: value for name, value in self.cleaned_data.items() if name not in ("reason", self.ID)}


class HoursForm(ActionForm):
    def __init__(self, *args: Any, market: Market | None = None) -> None:
        super().__init__(*args)
        self.fields = {
            name: Hour(label=label, required=False, help_text="") for name, label in HOURS.items()
        } | self.fields
        if market and Kind.AT_CLOSE not in STRATEGIES[market].kinds:
            del self.fields["post_trading"]


class AuctionForm(ActionForm):
    start = Hour(label=_("The call starts"))
    end = Hour(label=_("The call ends"), help_text=_("A random end follows."))


class ResetForm(ActionForm):
    reference_price = Price(label=_("Reference price"), help_text=_("It re-centres both corridors."))
    base_price = Price(label=_("Base price"))
    dynamic_corridor = Share(label=_("Dynamic corridor, in per cent"))
    static_corridor = Share(label=_("Static corridor, in per cent"))
    price_limit = Share(label=_("Price limit, in per cent"))


class AdjustmentForm(ActionForm):
    ground = forms.TypedChoiceField(
        label=_("Corporate action"), choices=labels.choices(labels.CORPORATE_ACTIONS), coerce=Ground
    )
    dividend = Price(label=_("Dividend for one share"))
    held = CountField(label=_("For this many shares held"), max_value=10**9, required=False)
    received = CountField(
        label=_("This many new shares"),
        max_value=10**9,
        required=False,
        help_text=_("In a split they replace the old ones."),
    )
    subscription_price = Price(label=_("Subscription price"), help_text=_("Of a rights issue."))

    def arguments(self) -> dict[str, Any]:
        return {"action": CorporateAction(**super().arguments())}


class MemberForm(ActionForm):
    member = forms.ModelChoiceField(Firm.objects.filter(is_investment_firm=True), label=_("Member"))

    def fit(self, market: Market) -> None:
        rights = Membership.objects.current().filter(market=market)
        members = Firm.objects.filter(pk__in=rights.values("firm"))
        self.fields["member"] = forms.ModelChoiceField(members, label=_("Member"))


class LiftForm(MemberForm):
    until = Hour(label=_("Until"))
    maximum_value = AmountField(
        label=_("Largest value of one order, in EUR"), decimal_places=2, required=False
    )
    maximum_quantity = CountField(label=_("Most pieces in one order"), max_value=10**12, required=False)


class WithdrawalForm(ActionForm):
    kinds = forms.MultipleChoiceField(
        label=_("Withdrawn types"),
        choices=labels.choices(labels.KINDS),
        widget=forms.CheckboxSelectMultiple,
        required=False,
        help_text=_("In the API, a list."),
    )

    def fit(self, market: Market) -> None:
        field = self.fields["kinds"]
        assert isinstance(field, forms.MultipleChoiceField)
        field.choices = labels.choices({kind: labels.KINDS[kind] for kind in STRATEGIES[market].kinds})
        field.help_text = ""


class NewsForm(ActionForm):
    title = LineField(label=_("Title"), max_length=200)
    market = forms.ChoiceField(
        label=_("To the members of"), choices=[("", _("All markets")), *Market.choices], required=False
    )
    text = LongTextField(label=_("Text"))


class OnRequestForm(ActionForm):
    password = forms.CharField(
        label=_("The member's agreed password"),
        max_length=200,
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "off"}),
        help_text=_("As the caller gives it. It is checked, and never kept."),
    )


class MassCancellationForm(OnRequestForm):
    scope = forms.ChoiceField(
        label=_("Whose orders"),
        choices=[
            ("", "–"),
            ("trader", _("One trader's")),
            ("client", _("One client's")),
            ("firm", _("The whole firm's")),
        ],
    )
    market = forms.ChoiceField(
        label=_("Market"), choices=[("", _("All markets")), *Market.choices], required=False
    )
    trader = forms.ModelChoiceField(User.objects.none(), label=_("Trader"), required=False)
    client = LineField(label=_("Client's short code"), max_length=100, required=False)

    field_order = ["scope", "market", "trader", "client"]

    def __init__(self, *args: Any, member: Firm | None = None) -> None:
        super().__init__(*args)
        if member:
            self.fields["trader"] = forms.ModelChoiceField(
                traders_of(member), label=_("Trader"), required=False
            )

    def clean(self) -> None:
        """The scope is spelt out, so that a field left empty by mistake cannot widen it to the whole firm."""
        if scope := self.cleaned_data.get("scope"):
            for name in ("trader", "client"):
                if name not in self.errors and bool(self.cleaned_data[name]) != (scope == name):
                    needed, unwanted = (
                        _("This field is required."),
                        _("Leave this empty, or change the scope."),
                    )
                    self.add_error(name, needed if scope == name else unwanted)

    def arguments(self) -> dict[str, Any]:
        return {name: value for name, value in super().arguments().items() if name != "scope"}


class ExportForm(Form):
    market = forms.TypedChoiceField(label=_("Market"), choices=Market.choices, coerce=Market)
    day = DayField(label=_("Day"))
