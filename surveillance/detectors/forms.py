from dataclasses import Field, fields
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.markets.market import Market
from exchange.web.forms import AmountField, CountField, DayField, Form, LineField
from surveillance.detectors.catalogue import DEFAULTS


class ShownForm(Form):
    day = DayField(label=_("Day"), required=False)


def _field(threshold: Field[Any]) -> forms.Field:
    label, least, most = (threshold.metadata[name] for name in ("label", "least", "most"))
    if isinstance(threshold.default, Decimal):
        bounds = {"min_value": Decimal(least), "max_value": Decimal(most)}
        return AmountField(label=label, decimal_places=2, whole_digits=3, **bounds)
    return CountField(label=label, min_value=least, max_value=most)


def _change_form(defaults: Any) -> type[Form]:
    declared = {
        "market": forms.ChoiceField(label=_("Market"), choices=Market.choices),
        "valid_from": DayField(label=_("In force from"), help_text=_("Tomorrow at the earliest.")),
        **{threshold.name: _field(threshold) for threshold in fields(defaults)},
        "reason": LineField(label=_("Reason"), max_length=500),
    }
    return type("ThresholdsForm", (Form,), declared)


CHANGE_FORMS = {key: _change_form(defaults) for key, defaults in DEFAULTS.items()}
