"""One page of a draft in the browser: what it shows, and what was changed on it."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any
from uuid import uuid4

from django import forms
from django.core.exceptions import ValidationError
from django.utils.datastructures import MultiValueDict
from django.utils.translation import gettext as _

from exchange import clock
from exchange.markets.parameters import bond_rules_on
from exchange.web.formats import format_value
from exchange.web.forms import Form
from listings.requests.drafts import Edits, as_stored
from listings.requests.layout import NOT_APPLICABLE, Page, Row, holds
from listings.requests.models import Attachment, RequestDraft
from listings.requests.reading import Reading


class PageGuard(forms.Form):
    """Hidden on the page, to tell what this person changed from what a colleague did."""

    seen = forms.IntegerField(widget=forms.HiddenInput, required=False)
    editor = forms.CharField(widget=forms.HiddenInput, required=False, max_length=32)
    loaded = forms.JSONField(widget=forms.HiddenInput, required=False)


@dataclass(frozen=True)
class Cell:
    row: Row
    field: forms.BoundField
    struck: bool
    applies: bool
    when: str  # its conditions on this page, for the script that shows it as soon as they hold
    attachments: list[Attachment]


class Sheet:
    def __init__(
        self, draft: RequestDraft, page: Page, *, typed: Mapping[str, str], faults: Mapping[str, str]
    ) -> None:
        """`typed` is shown in place of the saved answers."""
        self.reading = reading = Reading.of(draft)
        self.names = {row.name for row in page.rows}
        self.rows = [row for row in page.rows if holds(self._conditions(row, here=False), reading.answers)]
        loaded = {row.name: draft.answers.get(row.name, "") for row in self.rows}
        self.guard = PageGuard(initial={"seen": draft.version, "editor": uuid4().hex, "loaded": loaded})
        self.shown = loaded | dict(typed)
        self.form = Form({name: text for name, text in self.shown.items() if text != NOT_APPLICABLE})
        self.form.fields = {row.name: self._field(row) for row in self.rows}
        for name in faults.keys() & self.form.fields.keys() - self.form.errors.keys():
            self.form.add_error(name, faults[name])

    def _conditions(self, row: Row, *, here: bool) -> dict[str, tuple[str, ...]]:
        return {name: values for name, values in row.when.items() if (name in self.names) == here}

    def _field(self, row: Row) -> forms.Field:
        field = self.reading.field(row)
        if row.hint:
            field.help_text = row.hint(bond_rules_on(clock.today()))
        if row.amends:
            now = _("Now: %(value)s") % {"value": format_value(self.reading.held(row.name))}
            field.help_text = f"{now} {field.help_text}"
        if isinstance(field, forms.DateField) and row.name in self.reading.invalid:
            field.widget = forms.TextInput()  # a date picker would drop what it cannot read
        return field

    @property
    def cells(self) -> Iterator[Cell]:
        for row in self.rows:
            yield Cell(
                row,
                self.form[row.name],
                struck=self.shown[row.name] == NOT_APPLICABLE,
                applies=row.name in self.reading.rows,
                when=json.dumps(self._conditions(row, here=True)),
                attachments=self.reading.files.get(row.name, []),
            )

    @property
    def can_strike(self) -> bool:
        return any(row.can_be_struck for row in self.rows)


def edits_on(
    draft: RequestDraft, page: Page, data: "MultiValueDict[str, Any]", files: "MultiValueDict[str, Any]"
) -> tuple[Edits, dict[str, str]]:
    """What a posted page changes, and why any of its files cannot be taken."""
    guard = PageGuard(data)
    guard.is_valid()
    loaded, editor = guard.cleaned_data.get("loaded"), guard.cleaned_data.get("editor", "")
    loaded = loaded if isinstance(loaded, dict) else {}
    answers = {}
    for row in page.rows:
        if row.name in loaded or row.name in data:
            answer = _answer(row, data, was_struck=loaded.get(row.name) == NOT_APPLICABLE)
            saved_here = bool(editor) and draft.writers.get(row.name, {}).get("editor") == editor
            if saved_here or answer != loaded.get(row.name):
                answers[row.name] = answer
    uploads, faults = checked_uploads(page.rows, files)
    remove = [token for token in data.getlist("remove") if token.isalnum()]
    seen = guard.cleaned_data.get("seen")
    return Edits(answers=answers, uploads=uploads, remove=remove, seen=seen, editor=editor), faults


def checked_uploads(
    rows: list[Row], files: "MultiValueDict[str, Any]"
) -> tuple[dict[str, list[Any]], dict[str, str]]:
    uploads, faults = {}, {}
    for row in rows:
        if row.is_file and row.name in files:
            try:
                uploads[row.name] = [row.field.clean(file) for file in files.getlist(row.name)]
            except ValidationError as fault:
                faults[row.name] = fault.messages[0]
    return uploads, faults


def _answer(row: Row, data: Mapping[str, Any], *, was_struck: bool) -> str:
    """Where a row is both filled in and struck out, whichever was done last counts."""
    answer = as_stored(row, data.get(row.name, ""))
    if row.can_be_struck and f"{row.name}_struck" in data and not (answer and was_struck):
        return NOT_APPLICABLE
    return answer
