"""An issuer's own data and its three contacts (Annex 2, part I and attachment 8)."""

from typing import Any

from django import forms
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from stdnum.eu import vat

from exchange.web.forms import LineField
from listings.securities.fields import CodeField, TaxNumberField
from listings.securities.forms import entry_field


class PhoneField(LineField):
    widget = forms.TelInput
    default_validators = [
        RegexValidator(r"^\+?[0-9][0-9 ()/-]{5,24}\Z", _("Write a number such as +36 1 555 0100."))
    ]


class VatNumberField(CodeField):
    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and not vat.is_valid(value):
            raise ValidationError(_("This is not an EU VAT number. A Hungarian one reads HU12345676."))


COMPANY: dict[str, forms.Field] = {
    "english_name": LineField(label=_("Name in English"), max_length=200, required=False),
    "seat": LineField(label=_("Registered seat"), max_length=200),
    "address": LineField(label=_("Postal address"), max_length=200),
    "phone": PhoneField(label=_("Telephone")),
    "fax": PhoneField(label=_("Fax"), required=False),
    "email": forms.EmailField(label=_("E-mail")),
    "language": forms.ChoiceField(
        label=_("Language of the procedure"), choices=[("", "–"), *settings.LANGUAGES]
    ),
    "tax_number": TaxNumberField(label=_("Hungarian tax number"), required=False),
    "vat_number": VatNumberField(label=_("EU VAT number"), required=False),
    "invoice_currency": forms.ChoiceField(
        label=_("Currency of the operator's invoices"), choices=[("", "–"), ("HUF", "HUF"), ("EUR", "EUR")]
    ),
}

CONTACT_ROLES = {
    "operator": _("Contact for the operator"),
    "investor": _("Investor contact"),
    "publisher": _("User of the publishing system"),
}


def contact_fields(role: str) -> dict[str, forms.Field]:
    def label(text: object) -> Any:
        return format_lazy("{}: {}", CONTACT_ROLES[role], text)

    return {
        f"{role}_name": LineField(label=label(_("name")), max_length=150),
        f"{role}_position": LineField(label=label(_("position")), max_length=150),
        f"{role}_address": LineField(label=label(_("postal address")), max_length=200),
        f"{role}_fax": PhoneField(label=label(_("fax")), required=False),
        f"{role}_phone": PhoneField(label=label(_("telephone"))),
        f"{role}_email": forms.EmailField(label=label(_("e-mail"))),
    }


CONTACTS = {name: field for role in CONTACT_ROLES for name, field in contact_fields(role).items()}

DETAILS: dict[str, forms.Field] = {
    **COMPANY,
    **CONTACTS,
    "reporting_language": forms.ChoiceField(
        label=_("Language in which you report while listed"), choices=[("", "–"), *settings.LANGUAGES]
    ),
    "issuer_code": entry_field("issuer_code", help_text=_("Up to 4 letters and digits, of your choice.")),
    "lei": entry_field("lei"),
}

# A change of one of these has to be published (XB II 9.1).
PUBLISHED = {
    "seat",
    "address",
    "phone",
    "fax",
    "email",
    *contact_fields("operator"),
    *contact_fields("investor"),
}
