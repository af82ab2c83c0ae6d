from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.utils.translation import gettext_lazy as _
from stdnum import exceptions, isin


class IsinField(forms.CharField):
    def to_python(self, value: Any) -> str:
        if not (text := super().to_python(value)):
            return ""
        try:
            return isin.validate(text)
        except exceptions.InvalidChecksum:
            message = _("The check digit does not match the rest of this ISIN. Look for a typing error.")
        except exceptions.InvalidComponent:
            message = _("An ISIN starts with a country code, such as HU.")
        except exceptions.ValidationError:
            message = _("An ISIN has 12 letters and digits.")
        raise ValidationError(message, code="isin")


class TickerField(forms.CharField):
    default_validators = [
        RegexValidator(
            r"^[A-Z0-9]{1,12}\Z", _("Use up to 12 letters and digits, with no accents (XB II 2.2).")
        )
    ]

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").upper()
