"""The one place where a case changes state."""

from collections.abc import Mapping, Sequence
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from exchange.accounts.models import User
from exchange.audit import log as audit
from exchange.cases.models import Case, CaseEvent
from exchange.cases.procedure import deadlines_of, procedure_of, specific
from exchange.errors import Conflict
from exchange.files.models import StoredFile
from exchange.outbox import messages as outbox


@transaction.atomic
def take_step(
    case: Case,
    key: str,
    *,
    by: User,
    note: str = "",
    due: date | None = None,
    files: Sequence[StoredFile] = (),
    changes: Mapping[str, object] | None = None,
) -> CaseEvent:
    """Check the step against the procedure's table, then save the case as the caller has changed it.

    `changes` names those changes for the audit log.
    """
    procedure = procedure_of(case)
    step = procedure.steps[key]
    by.require(step.by, for_firm=case.party)
    if case.pk is None and step is procedure.opening:
        case.kind, case.opened_by = procedure.key, by
    elif case.state not in step.sources:
        raise not_now(case, by)
    elif not Case.objects.filter(pk=case.pk, version=case.version).update(version=case.version + 1):
        raise moved_on()
    case.version += 1
    case.state = step.target_from(case.state)
    case.save()

    event = case.events.create(step=key, by=by, note=note, due=due, internal=step.internal)
    event.files.set(files)
    _copy_deadline(case)
    details = {"note": note, "due": due, "files": [file.sha256 for file in files], "changes": changes}
    given = {name: value for name, value in details.items() if value}
    audit.record(f"{procedure.key}.{key}", f"case:{case.reference}", by=by, state=case.state, **given)
    outbox.post("case.step-taken", event=event.pk, state=case.state)
    return event


def not_now(case: Case, user: User) -> Conflict:
    stage = procedure_of(case).stage_seen_by(user, case.state)
    return Conflict(_("This step cannot be taken now. The case stands at: %s.") % stage.label)


def moved_on() -> Conflict:
    return Conflict(
        _("The case has moved on since you opened this form, or the form was sent twice. Check its timeline.")
    )


def copy_open_deadlines() -> None:
    """Open deadlines move with the calendar (XB I 9)."""
    for case in Case.objects.select_for_update().exclude(due_on=None):
        _copy_deadline(specific(case))


def _copy_deadline(case: Case) -> None:
    case.due_on = min((deadline.day for deadline in deadlines_of(case)), default=None)
    Case.objects.filter(pk=case.pk).update(due_on=case.due_on)
