"""Lets the API validate with the very forms that the pages use."""

from typing import Any, TypeVar

from django import forms
from django.utils.datastructures import MultiValueDict
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request

from exchange.web.forms import TypedNumber

F = TypeVar("F", bound=forms.Form)


class _Flag(forms.CheckboxInput):
    """A browser's checkbox is ticked by any value. A program that sends 0 or "no" means no."""

    def value_from_datadict(self, data: Any, files: Any, name: str) -> bool:
        try:
            return serializers.BooleanField().to_internal_value(data[name])
        except ValidationError as fault:
            raise ValidationError({name: fault.detail}) from fault


def valid_form(form_class: type[F], request: Request, **kwargs: Any) -> F:
    data = request.data if isinstance(request.data, MultiValueDict) else _as_posted(dict(request.data))
    form = form_class(data, request.FILES, **kwargs)
    for name, field in form.fields.items():
        if isinstance(field, TypedNumber):
            field.decimal_mark = "."
        elif isinstance(field, forms.BooleanField) and data.get(name):
            field.widget = _Flag()
    if not form.is_valid():
        raise ValidationError(
            {name: [str(fault) for fault in faults] for name, faults in form.errors.items()}
        )
    return form


def _as_posted(data: dict[str, Any]) -> MultiValueDict[str, str]:
    posted: MultiValueDict[str, str] = MultiValueDict()
    for name, value in data.items():
        values = value if isinstance(value, list) else [value]
        if any(isinstance(each, list | dict) for each in values):
            raise ValidationError({name: [_("Give a plain value.")]})
        posted.setlist(name, [str(each) for each in values if each is not None])
    return posted
