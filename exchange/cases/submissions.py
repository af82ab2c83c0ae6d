"""Carries a valid form, from a page or the API, to its step's service."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any
from uuid import UUID

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

from exchange.accounts.models import User
from exchange.cases.forms import StepForm
from exchange.cases.models import Case
from exchange.cases.procedure import Transition, specific
from exchange.cases.queries import timeline
from exchange.cases.steps import moved_on, not_now
from exchange.files.storage import stored


def already_opened(*, by: User, submission: UUID | None) -> Case | None:
    return Case.objects.filter(opened_by=by, submission=submission).first() if submission else None


def open_case(step: Transition, form: StepForm, *, submission: UUID | None) -> Case:
    """The same submission always gives the same case."""
    with _arguments(form) as arguments:
        User.objects.select_for_update(no_key=True).get(pk=form.user.pk)  # a double click waits its turn here
        if earlier := already_opened(by=form.user, submission=submission):
            return specific(earlier)
        case = step.service(by=form.user, **arguments)
        assert isinstance(case, Case)
        Case.objects.filter(pk=case.pk).update(submission=submission)
        return case


def advance_case(step: Transition, form: StepForm, *, seen: int | None) -> None:
    """`seen` is the length of the timeline that the person had before them."""
    with _arguments(form) as arguments:
        case = specific(Case.objects.select_for_update(no_key=True).get(pk=form.case.pk))
        if seen is not None and seen != timeline(case, form.user).count():
            raise moved_on()
        if case.state not in step.sources:
            raise not_now(case, form.user)
        step.service(case, by=form.user, **arguments)


@contextmanager
def _arguments(form: StepForm) -> Iterator[dict[str, Any]]:
    """Store the uploads, then open a transaction."""
    with ExitStack() as stack:
        uploads = {
            name: stack.enter_context(stored(value))
            for name, value in form.cleaned_data.items()
            if isinstance(value, UploadedFile)
        }
        with transaction.atomic():
            for file in uploads.values():
                file.save()
            yield {**form.cleaned_data, **uploads}
