import uuid
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.web.formats import format_number
from exchange.web.forms import AmountField, CountField, Form
from listings.securities.models import Security
from trading.labels import EXECUTIONS, SIDES

CLIENT_ORDER_ID = r"^[A-Za-z0-9._:-]{1,64}$"
PRICE_DIGITS = 9
PRICE_PLACES = 10  # more than any tick has, so that the engine can name the tick that a price misses


def new_ticket_id() -> str:
    return f"web-{uuid.uuid4().hex[:16]}"


class Ticket(Form):
    client_order_id = forms.RegexField(
        CLIENT_ORDER_ID, strip=True, initial=new_ticket_id, widget=forms.HiddenInput
    )
    side = forms.ChoiceField(label=_("Side"), choices=list(SIDES.items()), widget=forms.RadioSelect)
    quantity = CountField(label=_("Quantity"))
    price = AmountField(label=_("Limit price"), whole_digits=PRICE_DIGITS, decimal_places=PRICE_PLACES)
    execution = forms.ChoiceField(label=_("Validity"), choices=list(EXECUTIONS.items()), required=False)

    def __init__(self, *args: Any, security: Security) -> None:
        super().__init__(*args)
        unit = _("Clean, in % of face value") if security.is_debt else security.currency
        self.fields["price"].help_text = _("%(unit)s; tick %(tick)s") % {
            "unit": unit,
            "tick": format_number(security.tick),
        }

    def renew_id(self) -> None:
        """A rejected id keeps its answer, so the corrected order needs a new one."""
        data = dict(self.data.items())
        self.data = data | {"client_order_id": new_ticket_id()}
