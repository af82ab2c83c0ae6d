import re
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.utils.translation import gettext_lazy as _
from stdnum import cfi, exceptions, isin, lei
from stdnum.hu import anum

from exchange.web.forms import AmountField, DayField, LineField, TypedNumber
from listings.securities.principal import schedule_text, stored_schedule
from listings.securities.ticks import bands_text, stored_bands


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


class CodeField(LineField):
    def to_python(self, value: Any) -> str:
        return super().to_python(value).upper()


class TickerField(CodeField):
    default_validators = [
        RegexValidator(
            r"^[A-Z0-9]{1,12}\Z", _("Use up to 12 letters and digits, with no accents (XB II 2.2).")
        )
    ]


class IssuerCodeField(CodeField):
    default_validators = [
        RegexValidator(
            r"^[A-Z0-9]{1,4}\Z", _("Use up to 4 letters and digits, with no accents (XB Annex 2).")
        )
    ]


class WknField(CodeField):
    default_validators = [RegexValidator(r"^[A-Z0-9]{6}\Z", _("A WKN has 6 letters and digits."))]


class FisnField(CodeField):
    """ISO 18774."""

    default_validators = [
        RegexValidator(
            r"^(?=[ -~]{3,35}\Z)[^/]{1,15}/.",
            _(
                "A FISN is the issuer's short name of up to 15 characters, a slash and a description: "
                "35 characters at most, with no accents."
            ),
        )
    ]


class LeiField(CodeField):
    def to_python(self, value: Any) -> str:
        code: str = lei.compact(super().to_python(value))
        if code and not re.fullmatch("[A-Z0-9]{18}[0-9]{2}", code):
            raise ValidationError(_("An LEI has 18 letters and digits, then 2 check digits."), code="lei")
        if code and not lei.is_valid(code):
            message = _("The check digits do not match the rest of this LEI. Look for a typing error.")
            raise ValidationError(message, code="lei")
        return code


class CfiField(CodeField):
    def to_python(self, value: Any) -> str:
        code: str = cfi.compact(super().to_python(value))
        if code and not cfi.is_valid(code):
            message = _("This is not a CFI code. It has 6 letters from ISO 10962, such as DBFUFR.")
            raise ValidationError(message, code="cfi")
        return code


class TaxNumberField(CodeField):
    """A Hungarian one: 8 digits that end in a check digit, the VAT code and the county code."""

    def to_python(self, value: Any) -> str:
        if not (text := super().to_python(value)):
            return ""
        if not (parts := re.fullmatch("([0-9]{8})([1-5])([0-9]{2})", re.sub("[ –-]", "", text))):
            message = _("A Hungarian tax number has 11 digits, as in 12345676-2-41.")
            raise ValidationError(message, code="tax-number")
        if not anum.is_valid(parts[1]):  # the library knows only the first 8
            message = _(
                "The check digit does not match the rest of this tax number. Look for a typing error."
            )
            raise ValidationError(message, code="tax-number")
        return "-".join(parts.groups())


class ScheduleField(TypedNumber, forms.Field):
    """Lines of a date and the principal left on one piece, as pasted from a spreadsheet."""

    widget = forms.Textarea(attrs={"rows": 4})
    MOST_LINES = 1200
    LINE = re.compile(r"([0-9]{4}[-.] ?[0-9]{1,2}[-.] ?[0-9]{1,2}\.?)[\s:]+(.+)")

    def __init__(self, **kwargs: Any) -> None:
        kwargs.setdefault(
            "help_text",
            _("A line per repayment: its date and the principal left on one piece (2028-06-30 50000)."),
        )
        super().__init__(**kwargs)

    def prepare_value(self, value: Any) -> Any:
        return schedule_text(value) if isinstance(value, list) else value

    def to_python(self, value: Any) -> list[list[str]]:
        lines = [line.strip() for line in re.split(r"[\r\n;]", str(self.prepare_value(value) or ""))]
        if len(lines := [line for line in lines if line]) > self.MOST_LINES:
            raise ValidationError(_("Give at most %d repayments.") % self.MOST_LINES, code="schedule")
        return stored_schedule(self._step(number, line) for number, line in enumerate(lines, start=1))

    def _step(self, number: int, line: str) -> tuple[date, Decimal]:
        amount = AmountField(min_value=Decimal(0))
        amount.decimal_mark = self.decimal_mark
        try:
            if not (parts := self.LINE.fullmatch(line)):
                raise ValidationError(_("Write a date and an amount, as in 2028-06-30 50000."))
            return DayField().clean(parts[1]), amount.clean(parts[2])
        except ValidationError as fault:
            message = _("Repayment %(number)d: %(cause)s") % {"number": number, "cause": fault.messages[0]}
            raise ValidationError(message, code="schedule") from fault


class TickTableField(TypedNumber, forms.Field):
    widget = forms.Textarea(attrs={"rows": 3})
    MOST_BANDS = 30

    def __init__(self, **kwargs: Any) -> None:
        kwargs.setdefault("help_text", _("A line per price band: its lowest price and its tick (50: 0.02)."))
        super().__init__(**kwargs)

    def prepare_value(self, value: Any) -> Any:
        return bands_text(value) if isinstance(value, list) else value

    def to_python(self, value: Any) -> list[list[str]]:
        lines = re.split(r"[\r\n;]", str(self.prepare_value(value) or ""))
        if len(lines := [line.strip() for line in lines if line.strip()]) > self.MOST_BANDS:
            raise ValidationError(_("Give at most %d bands.") % self.MOST_BANDS, code="bands")
        bands = dict(map(self._band, lines))
        if len(bands) < len(lines):
            raise ValidationError(_("Two bands start at the same price."), code="bands")
        return stored_bands(bands.items())

    def _band(self, line: str) -> tuple[Decimal, Decimal]:
        amount = AmountField(whole_digits=9)
        amount.decimal_mark = self.decimal_mark
        if len(parts := re.split(r"[:\t]+", line)) != 2:
            raise ValidationError(_("Write a price, a colon and a tick, as in 50: 0.02."), code="bands")
        start, tick = map(amount.clean, parts)
        if start % tick:
            raise ValidationError(_("A band must start at a multiple of its tick."), code="bands")
        return start, tick
