"""Carries a valid form, from a page or the API, to its step's service."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any
from uuid import UUID

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils.translation import gettext as _

from exchange.accounts.models import User
from exchange.cases.forms import StepForm
from exchange.cases.models import Case, CaseLetter
from exchange.cases.procedure import Transition, specific
from exchange.cases.queries import timeline
from exchange.cases.steps import locked, moved_on, not_now
from exchange.errors import Conflict
from exchange.files.reading import content_type_of
from exchange.files.storage import stored


def already_opened(*, by: User, submission: UUID | None) -> Case | None:
    return Case.objects.filter(opened_by=by, submission=submission).first() if submission else None


def open_case(step: Transition, form: StepForm, *, submission: UUID | None, previewed: str = "") -> Case:
    """The same submission always gives the same case."""
    with stored_arguments(form) as arguments:
        User.objects.select_for_update(no_key=True).get(pk=form.user.pk)  # a double click waits its turn here
        if earlier := already_opened(by=form.user, submission=submission):
            return specific(earlier)
        case = step.service(by=form.user, **arguments)
        assert isinstance(case, Case)
        _check_previewed(step, case, previewed)
        Case.objects.filter(pk=case.pk).update(submission=submission)
        return case


def advance_case(step: Transition, form: StepForm, *, seen: int | None, previewed: str = "") -> None:
    """`seen` is the length of the timeline that the person had before them."""
    with stored_arguments(form) as arguments:
        case = locked(form.case)
        if seen is not None and seen != timeline(case, form.user).count():
            raise moved_on(case, form.user)
        if case.state not in step.sources:
            raise not_now(case, form.user)
        step.service(case, by=form.user, **arguments)
        _check_previewed(step, case, previewed)


def preview_letter(step: Transition, form: StepForm) -> CaseLetter:
    """Take the step and undo it, so that the preview meets every rule that the letter will."""
    with stored_arguments(form) as arguments:
        if form.case:
            case = locked(form.case)
            if case.state not in step.sources:
                raise not_now(case, form.user)
            step.service(case, by=form.user, **arguments)
        else:
            opened = step.service(by=form.user, **arguments)
            assert isinstance(opened, Case)
            case = opened
        letter = _latest_letter(case)
        transaction.set_rollback(True)
    return letter


def _check_previewed(step: Transition, case: Case, previewed: str) -> None:
    if step.printed and previewed and previewed != _latest_letter(case).digest:
        raise Conflict(_("The letter has changed since its preview, and was not sent. Preview it again."))


def _latest_letter(case: Case) -> CaseLetter:
    return CaseLetter.objects.filter(event__case=case).latest("pk")


@contextmanager
def stored_arguments(form: StepForm) -> Iterator[dict[str, Any]]:
    """Store the uploads, then open a transaction."""
    arguments = form.arguments()
    with ExitStack() as stack:
        uploads = {
            name: stack.enter_context(stored(value, content_type=content_type_of(value)))
            for name, value in arguments.items()
            if isinstance(value, UploadedFile)
        }
        with transaction.atomic():
            for file in uploads.values():
                file.save()
            yield {**arguments, **uploads}
