"""Starting, saving and discarding a draft. The audit log names its rows, never their answers."""

import copy
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Any
from uuid import UUID, uuid4

from django import forms
from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.errors import Conflict, Refused
from exchange.files.models import StoredFile
from exchange.files.storage import stored
from exchange.tables.text import without_controls
from exchange.web.forms import TypedNumber
from listings.requests.common_rows import own_securities
from listings.requests.known import known_answers, reuse_company_extract
from listings.requests.layout import NOT_APPLICABLE, SIGNED_FORM, YES, Row
from listings.requests.models import FormKind, RequestDraft
from listings.requests.reading import ANNEXES, Reading
from listings.requests.uploads import Examination
from listings.securities.principal import schedule_text

LONGEST_ANSWER = 50_000  # beyond what any field accepts, so that the cut is never silent


@dataclass(frozen=True, kw_only=True)
class Edits:
    answers: Mapping[str, str] = field(default_factory=dict)
    uploads: Mapping[str, Sequence["File[Any]"]] = field(default_factory=dict)
    remove: Sequence[str] = ()  # the tokens of files
    seen: int | None = None  # the version that the person had before them
    editor: str = ""  # one open page, whose own earlier saves are no colleague's


def as_stored(row: Row, typed: str, decimal_mark: str | None = None) -> str:
    """A valid date or number in a form that reads alike in every language. Anything else as it was typed."""
    typed = without_controls(typed).strip()[:LONGEST_ANSWER]
    if typed.lower() == NOT_APPLICABLE:
        return NOT_APPLICABLE
    if isinstance(row.field, forms.BooleanField):
        return YES if typed.lower() in (YES, "on", "true", "1") else ""
    if row.is_file:
        return ""
    if not typed or not isinstance(row.field, TypedNumber | forms.DateField):
        return typed
    reader: Any = copy.copy(row.field)
    reader.decimal_mark = decimal_mark
    try:
        value = reader.clean(typed)
    except ValidationError:
        return typed
    if isinstance(value, list):
        return schedule_text(value)
    if isinstance(value, Decimal):
        return f"{value:f}0" if value.as_tuple().exponent == -3 else f"{value:f}"  # 1.234 could be thousands
    return value.isoformat() if isinstance(value, date) else str(value)


@transaction.atomic
def start_draft(*, by: User, issuer: Firm, form: str, submission: UUID | None = None) -> RequestDraft:
    """The same submission always gives the same draft."""
    by.require(Role.ISSUER, for_firm=issuer)
    if form != FormKind.GENERAL and not own_securities(issuer):
        message = _("This form is for issuers with a series on XBond. A first series takes the general form.")
        raise Refused(message, clause="XB II 5.24" if form == FormKind.SIMPLIFIED else "XB II 11.2")
    draft, created = RequestDraft.objects.get_or_create(
        issuer=issuer,
        submission=submission or uuid4(),
        defaults={"form": form, "changed_by": by, "answers": known_answers(issuer, form)},
    )
    if created:
        reuse_company_extract(draft)
        audit.record("request.started", draft, by=by)
    return draft


def save_draft(draft: RequestDraft, edits: Edits, *, by: User, partly: bool = False) -> dict[str, str]:
    """A row that a colleague has changed meanwhile refuses the save, or with `partly` is left out of it.

    Returns what to say of each such row.
    """
    by.require(Role.ISSUER, for_firm=draft.issuer)
    with ExitStack() as stack:
        uploads = [
            (name, Examination.of(upload, name), stack.enter_context(stored(upload)))
            for name, files in edits.uploads.items()
            for upload in files
        ]
        stack.enter_context(transaction.atomic())
        lock_open(draft)
        answers = {name: text for name, text in edits.answers.items() if text != draft.answers.get(name, "")}
        clashes = _clashes(draft, [*answers, *edits.uploads], edits)
        if clashes and not partly:
            name, message = next(iter(clashes.items()))
            raise Conflict(message, field=name)
        changed = {name for name in answers if name not in clashes}
        draft.answers |= {name: answers[name] for name in changed}
        taken_off = draft.attachments.filter(file__token__in=edits.remove, removed=False)
        changed |= set(taken_off.values_list("row", flat=True))
        taken_off.update(removed=True)
        for name, examination, file in sorted(uploads, key=lambda upload: upload[0] == SIGNED_FORM):
            if name not in clashes:
                _attach(draft, name, examination, file)
                changed.add(name)
        if changed:
            _record(draft, sorted(changed), by=by, editor=edits.editor)
    return clashes


@transaction.atomic
def discard(draft: RequestDraft, *, by: User) -> None:
    by.require(Role.ISSUER, for_firm=draft.issuer)
    lock_open(draft)
    if draft.case_id:
        raise Refused(_("This request has been filed. Withdraw it on its case instead."))
    audit.record("request.discarded", draft, by=by)
    draft.delete()


def lock(draft: RequestDraft) -> None:
    """Bring it up to date. Anyone else who would change it waits for this transaction."""
    try:
        draft.refresh_from_db(from_queryset=RequestDraft.objects.select_for_update(no_key=True))
    except RequestDraft.DoesNotExist:
        raise Conflict(_("This draft has been discarded.")) from None


def lock_open(draft: RequestDraft) -> None:
    lock(draft)
    if not draft.is_open:
        raise Conflict(_("This request has been filed. It opens again only for a cure."))


def set_open(draft: RequestDraft, *, is_open: bool) -> None:
    draft.is_open = is_open
    draft.save(update_fields=["is_open"])


def _clashes(draft: RequestDraft, names: Sequence[str], edits: Edits) -> dict[str, str]:
    clashes = {}
    for name in names:
        last = draft.writers.get(name)
        if last is None or edits.seen is None or last["version"] <= edits.seen:
            continue
        if not edits.editor or last["editor"] != edits.editor:
            reading = Reading.of(draft)
            clashes[name] = _(
                "%(name)s has meanwhile changed “%(row)s” to “%(value)s”, so yours was not saved."
            ) % {
                "name": last["name"],
                "row": reading.annex.rows[name].label,
                "value": reading.text(reading.annex.rows[name]),
            }
    return clashes


def _attach(draft: RequestDraft, name: str, examination: Examination, file: StoredFile) -> None:
    replaced = draft.attachments.filter(row=name)
    if ANNEXES[draft.form].rows[name].many:
        replaced = replaced.filter(file__sha256=file.sha256)
    replaced.update(removed=True)
    draft.answers.pop(name, None)
    if name == SIGNED_FORM and not examination.fingerprint:  # a scan: it can only be of the last printout
        examination = replace(examination, fingerprint=draft.printed or Reading.of(draft).fingerprint)
    file.save()
    examination.attach(draft, name, file)


def _record(draft: RequestDraft, names: list[str], *, by: User, editor: str) -> None:
    draft.version += 1
    draft.writers |= {name: {"version": draft.version, "editor": editor, "name": by.name} for name in names}
    draft.changed_at, draft.changed_by = clock.now(), by
    draft.save()
    audit.record("request.saved", draft, by=by, rows=names)
