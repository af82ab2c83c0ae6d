"""A request form is data: pages of rows, each of which may apply only after certain answers."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange.accounts.models import Firm
from exchange.files.fields import PdfField
from exchange.markets.rules import BondMarketRules
from exchange.web.forms import LineField, LongTextField

NOT_APPLICABLE = "n/a"
YES, NO = "yes", "no"
SIGNED_FORM = "signed_form"

When = Mapping[str, tuple[str, ...]]  # each of these earlier rows has one of these answers


class Need(Enum):
    ANSWER = auto()
    ANSWER_OR_STRIKE = auto()  # the annexes want every row answered or marked not applicable
    NOTHING = auto()


@dataclass(frozen=True)
class Row:
    name: str
    field: forms.Field
    need: Need
    when: When
    clause: str = ""  # none: the annex itself
    many: bool = False  # takes several files
    choices: Callable[[Firm], list[tuple[str, str]]] | None = None  # where they depend on the issuer
    hint: Callable[[BondMarketRules], str] | None = None  # a help text that names a value of the rules
    amends: bool = False  # shown beside the value that it replaces

    @property
    def label(self) -> StrOrPromise:
        return self.field.label or ""

    @property
    def is_file(self) -> bool:
        return isinstance(self.field, forms.FileField)

    @property
    def can_be_struck(self) -> bool:
        return self.need is Need.ANSWER_OR_STRIKE


@dataclass(frozen=True)
class Derived:
    """A row of the annex that nobody has to type. It shows in the filled form."""

    label: StrOrPromise
    value: Callable[[Any], object]  # takes the reading
    when: When


@dataclass(frozen=True)
class Page:
    key: str
    title: StrOrPromise
    source: StrOrPromise  # its place in the annex
    lines: list[Row | Derived]
    guidance: StrOrPromise = ""

    @property
    def rows(self) -> list[Row]:
        return [line for line in self.lines if isinstance(line, Row)]


@dataclass(frozen=True)
class Annex:
    clause: str
    title: StrOrPromise
    pages: list[Page]

    @cached_property
    def rows(self) -> dict[str, Row]:
        return {row.name: row for page in self.pages for row in page.rows}

    def page_of(self, name: str) -> Page:
        return next(page for page in self.pages if any(row.name == name for row in page.rows))


def holds(when: When, answers: Mapping[str, str]) -> bool:
    return all(answers.get(name) in values for name, values in when.items())


def ask(name: str, field: forms.Field, when: When | None = None, **options: Any) -> Row:
    """A field that is not required can be marked not applicable."""
    need = options.pop("need", Need.ANSWER if field.required else Need.ANSWER_OR_STRIKE)
    return Row(name, field, need, when or {}, **options)


def ask_each(fields: Mapping[str, forms.Field], when: When | None = None, **options: Any) -> Iterator[Row]:
    return (ask(name, field, when, **options) for name, field in fields.items())


def derived(label: StrOrPromise, value: Callable[[Any], object], when: When | None = None) -> Derived:
    return Derived(label, value, when or {})


def line(label: StrOrPromise, **options: Any) -> forms.Field:
    return LineField(label=label, max_length=300, **options)


def text(label: StrOrPromise, **options: Any) -> forms.Field:
    return LongTextField(label=label, widget=forms.Textarea({"rows": 3}), **options)


def pdf(label: StrOrPromise, **options: Any) -> forms.Field:
    return PdfField(label=label, **options)


def declaration(label: StrOrPromise) -> forms.Field:
    return forms.BooleanField(label=label)


def one_of(label: StrOrPromise, choices: Any, **options: Any) -> forms.Field:
    return forms.ChoiceField(label=label, choices=choices, widget=forms.RadioSelect, **options)


def yes_or_no(label: StrOrPromise, **options: Any) -> forms.Field:
    return one_of(label, [(YES, _("Yes")), (NO, _("No"))], **options)
