"""A disclosure before its release: written by colleagues, then published at once or at a set time."""

from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from datetime import UTC, datetime, timedelta
from typing import Any
from uuid import UUID

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.errors import Conflict, Refused
from exchange.files.models import StoredFile
from exchange.files.storage import stored
from exchange.mail.letters import absolute_url
from listings.disclosures.checks import check_complete, check_sound
from listings.disclosures.models import DisclosureDraft
from listings.disclosures.services import publish, write_to_issuer
from listings.securities.models import Security

State = DisclosureDraft.State
LONGEST_WAIT = timedelta(days=366)


def save_draft(
    draft: DisclosureDraft | None,
    *,
    by: User,
    issuer: Firm,
    securities: Iterable[Security],
    attachments: Sequence[UploadedFile[bytes]],
    remove: Sequence[str] = (),
    submission: UUID | None = None,
    version: int | None = None,
    **content: Any,
) -> DisclosureDraft:
    """Start one or change one. `version` is the one that the person had before them."""
    by.require(Role.ISSUER, for_firm=issuer)
    with ExitStack() as stack:
        files = [stack.enter_context(stored(upload)) for upload in attachments]
        stack.enter_context(transaction.atomic())
        if draft:
            draft = _locked(draft, by=by)
            _check_unchanged(draft, version)
            _check_editable(draft)
            draft.version += 1
        else:
            Firm.objects.select_for_update(no_key=True).get(pk=issuer.pk)  # a double click waits here
            earlier = DisclosureDraft.objects.filter(issuer=issuer, submission=submission)
            if submission and (found := earlier.first()):
                return found
            draft = DisclosureDraft(issuer=issuer, submission=submission)
        for name, value in {**content, "changed_by": by}.items():
            setattr(draft, name, value)
        draft.save()
        draft.securities.set(securities)
        _attach(draft, files, remove)
        check_sound(draft)
        audit.record("disclosure.draft-saved", draft, by=by, version=draft.version)
        return draft


def _attach(draft: DisclosureDraft, files: Sequence[StoredFile], remove: Sequence[str]) -> None:
    draft.files.remove(*draft.files.filter(sha256__in=remove))
    for file in files:
        if not draft.files.filter(sha256=file.sha256).exists():
            file.save()
            draft.files.add(file)


@transaction.atomic
def discard(draft: DisclosureDraft, *, by: User) -> None:
    draft = _locked(draft, by=by)
    _check_editable(draft)
    audit.record("disclosure.draft-discarded", draft, by=by)
    draft.delete()


@transaction.atomic
def release(
    draft: DisclosureDraft, *, by: User, at: datetime | None = None, version: int | None = None
) -> DisclosureDraft:
    """Publish now, or at a set time. The same request again changes nothing."""
    draft = _locked(draft, by=by)
    at = at.astimezone(UTC) if at else None  # two Budapest times of the hour that repeats compare equal
    if (draft.state == State.PUBLISHED and at is None) or (at and draft.timed_for == at):
        return draft
    _check_unpublished(draft)
    _check_unchanged(draft, version)
    check_complete(draft)
    if at and not clock.now() < at <= clock.now() + LONGEST_WAIT:
        raise Refused(_("Give a time in the future, at most a year ahead."), field="at")
    draft.changed_by, draft.received_at, draft.timed_for = by, clock.now(), at
    if at:
        draft.save()
        audit.record("disclosure.timed", draft, by=by, at=at)
        _write(draft, "letters/disclosure_received.txt")
    else:
        _publish(draft)
    return draft


@transaction.atomic
def call_off(draft: DisclosureDraft, *, by: User) -> DisclosureDraft:
    draft = _locked(draft, by=by)
    _check_unpublished(draft)
    if draft.timed_for is None:
        return draft
    if draft.timed_for <= clock.now():
        raise Conflict(_("Its time has come, so it can no longer be called off."))
    draft.changed_by, draft.received_at, draft.timed_for = by, None, None
    draft.save()
    audit.record("disclosure.called-off", draft, by=by)
    _write(draft, "letters/disclosure_called_off.txt")
    return draft


def release_due() -> None:
    """After downtime an item bears the time at which it did appear, never the one that was asked for."""
    due = DisclosureDraft.objects.filter(disclosure=None, timed_for__lte=clock.now())
    for key in list(due.order_by("timed_for", "received_at").values_list("pk", flat=True)):
        with transaction.atomic():
            if draft := due.select_for_update().filter(pk=key).first():
                _publish(draft)


def _publish(draft: DisclosureDraft) -> None:
    draft.disclosure = publish(
        by=draft.changed_by,
        securities=draft.securities.all(),
        files=[file for file, _url in draft.links],
        corrects=draft.corrects,
        received_at=draft.received_at,
        timed_for=draft.timed_for,
        **draft.content,
    )
    draft.save()


def _write(draft: DisclosureDraft, template: str) -> None:
    """These letters leave out the title: mail is no place for inside information."""
    write_to_issuer(draft.issuer, template, item=draft, link=absolute_url(draft.get_absolute_url()))


def _locked(draft: DisclosureDraft, *, by: User) -> DisclosureDraft:
    by.require(Role.ISSUER, for_firm=draft.issuer)
    if current := DisclosureDraft.objects.select_for_update().filter(pk=draft.pk).first():
        return current
    raise Conflict(_("This draft has been discarded."))


def _check_unchanged(draft: DisclosureDraft, version: int | None) -> None:
    if version not in (None, draft.version):
        message = _("%(name)s has changed this draft in the meantime. Open it again to see the change.")
        raise Conflict(message % {"name": draft.changed_by})


def _check_unpublished(draft: DisclosureDraft) -> None:
    if draft.state == State.PUBLISHED:
        raise Conflict(_("It is published, and never changes. Publish a correction."), clause="XB II 10.6")


def _check_editable(draft: DisclosureDraft) -> None:
    _check_unpublished(draft)
    if draft.state == State.TIMED:
        raise Conflict(_("Its release is timed. Call that off first."))
