from importlib import import_module
from typing import Any

from django.conf import settings
from django.template.loader import render_to_string


def render_pdf(template: str, context: dict[str, Any]) -> bytes:
    source = render_to_string(template, {**context, "sandbox": settings.SANDBOX})
    # Loaded by name, because WeasyPrint takes a second to load and most processes never print.
    pdf: bytes = import_module("exchange.files.typesetting").typeset(source)
    return pdf
