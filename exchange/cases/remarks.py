"""Internal notes, and messages between staff and the party, on a case of any procedure."""

from datetime import date, timedelta

from django.db import transaction
from django.utils.translation import gettext as _

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.cases.answers import answer_day
from exchange.cases.letters import responsible, write_to_party, write_to_staff
from exchange.cases.models import Case, CaseMessage, CaseNote, Remark
from exchange.cases.procedure import procedure_of
from exchange.cases.steps import copy_deadline, locked
from exchange.errors import Conflict, Refused
from exchange.files.models import StoredFile

LETTER = "letters/message.txt"
SENT_TWICE_WITHIN = timedelta(minutes=10)


def takes_messages(case: Case) -> bool:
    procedure = procedure_of(case)
    return procedure.takes_messages and bool(procedure.party_roles) and case.is_known_to_party


@transaction.atomic
def add_note(case: Case, *, by: User, text: str, attachment: StoredFile | None = None) -> None:
    by.require(*procedure_of(case).staff_roles)
    earlier = locked(case).staff_notes.last()
    note = CaseNote.objects.create(case=case, by=by, text=text, attachment=attachment)
    _refuse_repeat(note, earlier)
    _record("case.note-added", case, note)


@transaction.atomic
def send_message(
    case: Case,
    *,
    by: User,
    text: str,
    attachment: StoredFile | None = None,
    wants_answer: bool = False,
    due: date | None = None,
) -> None:
    procedure = procedure_of(case)
    by.require(*procedure.readers, for_firm=case.party)
    if wants_answer or due:
        by.require(*procedure.staff_roles)
    if not takes_messages(case):
        raise Refused(_("This case takes no messages."))
    case = locked(case)
    earlier = case.case_messages.last()
    message = CaseMessage.objects.create(
        case=case,
        by=by,
        text=text,
        attachment=attachment,
        from_staff=by.is_staff,
        wants_answer=wants_answer or bool(due),
        due=answer_day(due),
    )
    if earlier and (earlier.wants_answer, earlier.due) == (message.wants_answer, message.due):
        _refuse_repeat(message, earlier)
    copy_deadline(case)
    _record("case.message-sent", case, message, wants_answer=message.wants_answer, due=message.due)
    if by.is_staff:
        write_to_party(case, LETTER, {"message": message}, attachment)
    else:
        officers = [role for role in procedure.staff_roles if role != Role.SIGNATORY]
        write_to_staff(case, LETTER, {"message": message}, to=responsible(case, officers))


def _refuse_repeat(remark: Remark, earlier: Remark | None) -> None:
    """Remarks cannot be deleted, so a form that is sent again must not add a second one."""
    if earlier and _content(earlier) == _content(remark) and remark.at - earlier.at < SENT_TWICE_WITHIN:
        raise Conflict(_("You have just sent this. It is on the case's page."))


def _content(remark: Remark) -> tuple[object, ...]:
    return remark.by, remark.text, remark.attachment and remark.attachment.sha256


def _record(action: str, case: Case, remark: Remark, **details: object) -> None:
    files = [remark.attachment.sha256] if remark.attachment else []
    audit.record(action, f"case:{case.reference}", by=remark.by, text=remark.text, files=files, **details)
