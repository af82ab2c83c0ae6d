from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import User
from exchange.web.forms import CountField, Form, LineField
from listings.securities.models import Security
from trading.host.forms import RequestForm
from trading.members.rights import traders_managed_by
from trading.orders.forms import SHORT_CODE, PriceField
from trading.screen.watching import securities_open_to


class WatchForm(Form):
    security = LineField(max_length=12)


class EstimateForm(Form):
    price = PriceField(required=False)
    quantity = CountField(required=False)


class KillSwitchForm(RequestForm):
    scope = forms.ChoiceField(
        label=_("Delete the orders of"),
        choices=[
            ("trader", _("One trader")),
            ("client", _("One client")),
            ("firm", _("The firm: every trader whose orders I manage")),
        ],
        initial="trader",
        widget=forms.RadioSelect,
    )
    trader = forms.ModelChoiceField(User.objects.none(), label=_("Trader"), required=False, empty_label=None)
    client = forms.RegexField(SHORT_CODE, strip=True, label=_("Client's short code"), required=False)
    security = forms.ModelChoiceField(
        Security.objects.none(),
        label=_("Security"),
        required=False,
        to_field_name="isin",
        empty_label=_("All, on every market"),
    )

    def __init__(self, *args: Any, user: User) -> None:
        super().__init__(*args)
        self.initial["trader"] = user.pk
        for name, offered in {
            "trader": traders_managed_by(user),
            "security": securities_open_to(user),
        }.items():
            field = self.fields[name]
            assert isinstance(field, forms.ModelChoiceField)
            field.queryset = offered

    def clean(self) -> None:
        """Left empty, either would widen the deletion to the whole firm."""
        scope = self.cleaned_data.get("scope")
        if scope in ("trader", "client") and scope not in self.errors and not self.cleaned_data.get(scope):
            self.add_error(scope, _("Say whose orders are to go."))

    def selection(self) -> dict[str, Any]:
        """The arguments of `delete_orders`."""
        wanted = ("request_id", "security", self.cleaned_data["scope"])
        return {name: value for name, value in self.cleaned_data.items() if name in wanted}
