"""One form field for each field of an entry. The forms and the import all check values with these."""

from collections.abc import Iterable
from decimal import Decimal
from functools import partial
from typing import Any

from django import forms
from django.db.models import Field, QuerySet
from django.utils.translation import gettext_lazy as _

from exchange.cases.forms import StepForm
from exchange.web.forms import AmountField, CountField, DayField, LineField
from listings.securities import fields
from listings.securities.models import ENTRY_FIELDS, Security, label_of

_SPECIAL: dict[str, Any] = {
    "isin": fields.IsinField,
    "ticker": fields.TickerField,
    "issuer_code": fields.IssuerCodeField,
    "lei": fields.LeiField,
    "cfi": fields.CfiField,
    "fisn": fields.FisnField,
    "wkn": fields.WknField,
    "tick_table": fields.TickTableField,
    "iceberg_peak": partial(CountField, max_value=10**9),
    "iceberg_quantity": partial(CountField, max_value=10**9),
    "outstanding": fields.ScheduleField,
    "face_value": AmountField,
    "registration_price": partial(AmountField, whole_digits=9),
    "tick": partial(AmountField, whole_digits=6),
    "coupon_rate": partial(AmountField, whole_digits=3, min_value=Decimal(0)),
    "quantity": CountField,
    "lot": partial(CountField, max_value=10**9),
    "coupons_per_year": partial(CountField, max_value=12),
}


def entry_field(name: str, **options: Any) -> forms.Field:
    stored: Field[Any, Any] = ENTRY_FIELDS[name]
    options = {"label": label_of(name), **options}
    if name in _SPECIAL:
        special: forms.Field = _SPECIAL[name](**options)
        return special
    if stored.choices:
        return forms.ChoiceField(choices=[("", "–"), *stored.flatchoices], **options)
    if stored.get_internal_type() == "DateField":
        return DayField(**options)
    return LineField(max_length=stored.max_length, **options)


def entry_fields(names: Iterable[str], **options: Any) -> dict[str, forms.Field]:
    return {name: entry_field(name, **options) for name in names}


class SecurityField(forms.ChoiceField):
    """A security that is on the list, named by its ISIN."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(label=_("Security"), **kwargs)

    def offer(self, securities: Iterable[Security]) -> None:
        self.offered = {security.isin: security for security in securities}
        labels = [(isin, f"{each.ticker} · {isin} · {each.name}") for isin, each in self.offered.items()]
        self.choices = labels if len(labels) == 1 else [("", "–"), *labels]

    def clean(self, value: Any) -> Security:
        return self.offered[super().clean(value)]


class SecurityStepForm(StepForm):
    security = SecurityField()

    field_order = ["security"]

    def securities(self) -> QuerySet[Security]:
        return Security.objects.filter(delisted=False)

    def prepare(self) -> None:
        field = self.fields["security"]
        assert isinstance(field, SecurityField)
        field.offer(self.securities())
