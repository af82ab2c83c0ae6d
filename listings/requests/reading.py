"""What a form's answers amount to: which rows apply, their values, and what is wrong or missing."""

import copy
import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from exchange.accounts.models import Firm
from exchange.web.formats import format_value
from exchange.web.forms import TypedNumber
from listings.documents.models import InformationDocument
from listings.issuers.models import details_of
from listings.requests.amendment import AMENDMENT
from listings.requests.general import GENERAL
from listings.requests.layout import NOT_APPLICABLE, SIGNED_FORM, Annex, Derived, Need, Page, Row, holds
from listings.requests.models import Attachment, FormKind, RequestDraft
from listings.requests.simplified import SIMPLIFIED
from listings.securities.models import ENTRY_FIELDS, Security, Terms, shown

ANNEXES: dict[str, Annex] = {
    FormKind.GENERAL: GENERAL,
    FormKind.SIMPLIFIED: SIMPLIFIED,
    FormKind.AMENDMENT: AMENDMENT,
}
TERMS = [field.name for field in Terms._meta.fields]
NO_MARK = "none"  # a colleague may read in another language, so no stored number may rely on one


@dataclass(frozen=True)
class Line:
    """A row of the filled form."""

    name: str
    label: StrOrPromise
    text: object
    old: object = None
    attachments: Iterable[Attachment] = ()


@dataclass(frozen=True)
class Progress:
    page: Page
    left: int  # rows that still need an answer or a correction


class Reading:
    def __init__(
        self, form: str, issuer: Firm, answers: Mapping[str, str], attachments: Iterable[Attachment]
    ) -> None:
        self.form, self.annex, self.issuer = form, ANNEXES[form], issuer
        self.rows: dict[str, Row] = {}
        self.answers: dict[str, str] = {}
        self.values: dict[str, Any] = {}
        self.files: dict[str, list[Attachment]] = {}
        self.invalid: dict[str, str] = {}
        self.missing: dict[str, str] = {}
        attached = list(attachments)
        for name, row in self.annex.rows.items():
            if holds(row.when, self.answers):
                self.rows[name] = row
                self._read(row, answers.get(name, ""), [each for each in attached if each.row == name])

    @classmethod
    def of(cls, draft: RequestDraft) -> "Reading":
        attachments = draft.attachments.filter(removed=False).select_related("file")
        return cls(draft.form, draft.issuer, draft.answers, attachments)

    def field(self, row: Row) -> forms.Field:
        field = copy.deepcopy(row.field)
        field.required = False
        if row.choices and isinstance(field, forms.ChoiceField):
            field.choices = [("", "–"), *row.choices(self.issuer)]
        if isinstance(field, TypedNumber):
            field.decimal_mark = NO_MARK
        return field

    def _read(self, row: Row, answer: str, files: list[Attachment]) -> None:
        if files:
            self.files[row.name] = files
        elif answer == NOT_APPLICABLE and row.need is not Need.ANSWER:
            self.answers[row.name] = answer
        elif answer and answer != NOT_APPLICABLE and not row.is_file:
            self.answers[row.name] = answer
            try:
                self.values[row.name] = self.field(row).clean(answer)
            except ValidationError as fault:
                self.invalid[row.name] = fault.messages[0]
        elif row.need is not Need.NOTHING:
            self.missing[row.name] = _wanted(row)

    @property
    def attachments(self) -> list[Attachment]:
        return [each for files in self.files.values() for each in files]

    def attachment(self, name: str) -> Attachment | None:
        return self.files[name][0] if name in self.files else None

    @cached_property
    def fingerprint(self) -> str:
        """Of all that a signature stands for. It is printed on the form."""
        files = [(each.row, each.file.sha256) for each in self.attachments if each.row != SIGNED_FORM]
        content = json.dumps([self.form, self.issuer.pk, self.answers, files], sort_keys=True)
        return hashlib.sha256(content.encode()).hexdigest()[:16]

    @cached_property
    def security(self) -> Security | None:
        return self.issuer.securities.filter(isin=self.answers.get("security", "")).first()

    @cached_property
    def document(self) -> InformationDocument | None:
        reference = self.answers.get("held_document", "")
        return InformationDocument.objects.filter(party=self.issuer, reference=reference).first()

    @cached_property
    def terms(self) -> Security:
        """The series as the request would leave it. Never saved."""
        listed = self.security.terms if self.security else {}
        return Security(**listed | {name: self.values[name] for name in TERMS if name in self.values})

    @cached_property
    def _details(self) -> dict[str, str]:
        return details_of(self.issuer) | {"issuer_name": self.issuer.name}

    def held(self, name: str) -> object:
        """The value that the operator holds today."""
        if self.security and name in ENTRY_FIELDS:
            return shown(name, getattr(self.security, name))
        return self._details.get(name)

    @property
    def progress(self) -> list[Progress]:
        """Of the pages that have a row to answer."""
        faulty = self.invalid.keys() | self.missing.keys()
        return [
            Progress(page, sum(row.name in faulty for row in page.rows))
            for page in self.annex.pages
            if any(row.name in self.rows for row in page.rows)
        ]

    @property
    def percent(self) -> int:
        asked = sum(row.need is not Need.NOTHING for row in self.rows.values())
        return max(0, 100 * (asked - len(self.missing) - len(self.invalid)) // asked)

    def lines(self, page: Page) -> Iterator[Line]:
        """Every row of a page. One that does not apply is marked so, as the annexes ask."""
        for each in page.lines:
            if isinstance(each, Derived):
                if holds(each.when, self.answers):
                    yield Line("", each.label, format_value(each.value(self)))
            elif each.name != SIGNED_FORM:
                old = format_value(self.held(each.name)) if each.amends and each.name in self.values else None
                yield Line(each.name, each.label, self.text(each), old, self.files.get(each.name, ()))

    def text(self, row: Row) -> object:
        answer, value = self.answers.get(row.name, ""), self.values.get(row.name)
        if row.name in self.files:
            return ", ".join(f"{each.file.name} ({each.file.sha256[:8]})" for each in self.files[row.name])
        if row.name not in self.rows or answer == NOT_APPLICABLE:
            return _("Not applicable")
        if value and isinstance(field := self.field(row), forms.ChoiceField):
            choices: Any = field.choices
            return dict(choices)[value]
        return format_value(value if isinstance(value, date | Decimal | int) else answer)


def _wanted(row: Row) -> str:
    if isinstance(row.field, forms.BooleanField):
        return _("This declaration is required.")
    if row.is_file:
        return _("Attach this, or mark it not applicable.") if row.can_be_struck else _("Attach this.")
    return _("Answer this, or mark it not applicable.") if row.can_be_struck else _("Answer this.")
