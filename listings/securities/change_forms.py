from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from exchange.cases.forms import ReasonsForm, StepForm
from exchange.web.forms import DayField
from listings.securities.edits import AMENDABLE, Edit
from listings.securities.files import Reading
from listings.securities.forms import SecurityStepForm, entry_fields

LARGEST_FILE = 10  # MB

_Values: Any = type("Values", (StepForm,), entry_fields(AMENDABLE, required=False))


class AmendmentForm(SecurityStepForm, ReasonsForm, _Values):  # type: ignore[misc]
    """A value that is not sent stays as it is, and one that is sent empty is cleared."""

    effective_from = DayField(
        label=_("In force from"), required=False, help_text=_("Leave it empty for the day of signing.")
    )
    keep_orders = forms.BooleanField(
        label=_("Keep open orders through a new lot, face value or currency"),
        required=False,
        help_text=_("A new tick always deletes them (XB III 12)."),
    )

    field_order = ["security", *AMENDABLE, "effective_from", "keep_orders", "reasons"]

    def clean(self) -> None:
        for name in set(AMENDABLE) - set(self.data):
            self.cleaned_data.pop(name, None)
        if not self.errors:
            values = {name: value for name, value in self.cleaned_data.items() if name in AMENDABLE}
            for name, fault in Edit.of(self.cleaned_data["security"], values).faults():
                self.add_error(name if name in self.fields else None, fault)


class ImportForm(StepForm):
    file = forms.FileField(label=_("CSV or XLSX file"), widget=forms.FileInput({"accept": ".csv,.xlsx"}))

    def clean(self) -> None:
        """Hands on what the file says instead of the file."""
        if not (file := self.cleaned_data.pop("file", None)):
            return
        if file.size > LARGEST_FILE * 2**20:
            raise ValidationError({"file": _("The file is larger than %d MB.") % LARGEST_FILE})
        reading = Reading.of(file)
        if reading.errors:
            raise ValidationError({"file": [str(error) for error in reading.errors]})
        self.cleaned_data.update(name=file.name, reading=reading)
