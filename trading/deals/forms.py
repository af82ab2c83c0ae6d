"""The pages and the API read a deal with the same forms."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import User
from exchange.web.forms import AmountField, CountField, DayField, Form, LineField
from trading import labels
from trading.deals.fields import SecurityField, ShortCodeField, TraderField, offer_securities
from trading.deals.models import Exemption
from trading.deals.queries import counterparties, negotiable
from trading.engine import Capacity
from trading.host.forms import REQUEST_ID


class SideForm(Form):
    """What each trader says of their own side."""

    capacity = forms.ChoiceField(
        label=_("Capacity"),
        choices=[(each.value, labels.CAPACITIES[each]) for each in (Capacity.OWN_ACCOUNT, Capacity.AGENT)],
    )
    client = ShortCodeField(help_text=_("A number. An agent must give it."))
    text = LineField(label=_("Note"), max_length=100, required=False)
    acknowledged = forms.BooleanField(
        label=_("Go ahead, although the deal is outside the conditions"), required=False
    )


class DealForm(SideForm):
    security = SecurityField()
    side = forms.ChoiceField(label=_("Your side"), choices=labels.choices(labels.SIDES))
    quantity = CountField(label=_("Quantity"))
    price = AmountField(label=_("Price"), whole_digits=9)
    other_trader = TraderField(label=_("Other trader"), help_text=_("For a client's order it may be you."))
    settles_on = DayField(label=_("Settlement day"))
    exemption = forms.ChoiceField(
        label=_("Exempt kind"),
        choices=[("", _("None")), *Exemption.choices],
        required=False,
        help_text=_("It frees the price from the conditions (XT 17.4.2.4)."),
    )
    client_deal_id = forms.RegexField(
        REQUEST_ID,
        label=_("Your own id"),
        help_text=_("Sent again with the same id, a deal is entered once."),
    )

    field_order = [
        *("security", "side", "quantity", "price", "other_trader", "settles_on", "exemption"),
        *("capacity", "client", "client_deal_id"),
    ]

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        offer_securities(self, negotiable(user))
        # Only the list is narrowed, so that the service can say why a trader will not do.
        self.fields["other_trader"].widget.choices = TraderField(counterparties(user)).choices
