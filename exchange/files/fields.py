from typing import Any

from django import forms
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _

from exchange.files.reading import open_pdf


def too_large_message() -> str:
    return _("The file is larger than %d MB. Save it with smaller images, and attach it again.") % (
        settings.UPLOAD_LIMIT // 2**20
    )


class PdfInput(forms.FileInput):
    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        extra = {
            "accept": ".pdf,application/pdf",
            "hx-preserve": "true",  # the chosen file stays chosen when the form comes back with an error
            "data-limit": settings.UPLOAD_LIMIT,
            "data-too-large": too_large_message(),
        }
        return super().get_context(name, value, {**(attrs or {}), **extra})


class PdfField(forms.FileField):
    """Goes by the content, whatever the file's name or declared type."""

    widget = PdfInput

    def validate(self, value: UploadedFile[bytes] | None) -> None:
        super().validate(value)
        if value is None:
            return
        if (value.size or 0) > settings.UPLOAD_LIMIT:
            raise ValidationError(too_large_message(), code="too-large")
        if b"%PDF-" not in value.read(1024):
            raise ValidationError(_("“%s” is not a PDF file.") % value.name, code="not-pdf")
        try:
            reader = open_pdf(value)
            locked = reader.is_encrypted and not reader.decrypt("")
            readable = locked or len(reader.pages) > 0
        except Exception:  # a damaged file can make the parser fail in any way
            locked = readable = False
        if locked:
            raise ValidationError(
                _("“%s” needs a password. Save it without one.") % value.name, code="locked"
            )
        if not readable:
            raise ValidationError(_("“%s” is damaged. Save it as a PDF again.") % value.name, code="damaged")
        value.seek(0)
