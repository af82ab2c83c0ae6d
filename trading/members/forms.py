from django.utils.translation import gettext_lazy as _

from exchange.web.forms import AmountField, CountField, Form


class LimitForm(Form):
    """An empty field leaves the market's limit."""

    maximum_value = AmountField(
        label=_("Largest value of one order, in EUR"), decimal_places=2, required=False
    )
    maximum_quantity = CountField(label=_("Most pieces in one order"), required=False)
