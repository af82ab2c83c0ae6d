"""The cross-reference list as form fields, for any form to embed (XB II 4.3)."""

from collections.abc import Iterable, Mapping
from typing import Any

from django import forms
from django.utils.text import format_lazy

from exchange.web.forms import CountField
from listings.documents.annex import ITEMS, Item
from listings.documents.checks import page_field


def page_fields(items: Iterable[Item] = ITEMS) -> dict[str, forms.Field]:
    """The fields `page_1` to `page_15`. None is required, because `checks.findings` names what is missing."""
    return {
        page_field(item): CountField(
            label=format_lazy("{}. {}", item.number, item.title), max_value=100_000, required=False
        )
        for item in items
    }


def cited_pages(data: Mapping[str, Any]) -> dict[str, int]:
    """A form's cleaned data as a page by item number."""
    return {item.number: int(page) for item in ITEMS if (page := data.get(page_field(item)))}
