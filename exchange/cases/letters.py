"""Each step is announced by mail: to the party, and to the staff whose turn it now is."""

from collections.abc import Iterable, Mapping

from django.utils import translation

from exchange.accounts import firms
from exchange.accounts.models import Firm, User
from exchange.accounts.roles import STAFF_ROLES, Role
from exchange.cases.assignment import assignee_of
from exchange.cases.models import Case, CaseEvent
from exchange.cases.procedure import deadlines_of, procedure_of, specific
from exchange.files.models import StoredFile
from exchange.mail.letters import absolute_url, send_letter

STEP_LETTER = "letters/step.txt"


def announce_step(event: int, state: str) -> None:
    taken = CaseEvent.objects.get(pk=event)
    case = specific(taken.case)
    procedure = procedure_of(case)
    step = procedure.steps[taken.step]
    context = {"event": taken, "step": step}
    if step.letter and not (step.internal or step.printed):  # a printed one goes out with its PDF
        write_to_party(case, step.letter, context)
    if (role := procedure.stages[state].waits_for) and role in STAFF_ROLES:
        write_to_staff(case, STEP_LETTER, context, to=responsible(case, [role]) - {taken.by})


def responsible(case: Case, roles: Iterable[Role]) -> set[User]:
    """The assignee if they hold one of these staff roles, else everyone who does."""
    holders = set(firms.holders(roles, at=firms.operator()))
    assignee = assignee_of(case)
    return {assignee} if assignee and assignee in holders else holders


def write_to_staff(case: Case, template: str, context: Mapping[str, object], *, to: Iterable[User]) -> None:
    _write(case, template, context, firm=firms.operator(), to=to)


def write_to_party(
    case: Case, template: str, context: Mapping[str, object], attachment: StoredFile | None = None
) -> None:
    if case.party and case.is_known_to_party:
        procedure = procedure_of(case)
        recipients = [
            user
            for user in firms.holders(procedure.party_roles, at=case.party)
            if procedure.within_firm is None or procedure.within_firm(user).filter(pk=case.pk).exists()
        ]
        _write(case, template, context, firm=case.party, to=recipients, attachment=attachment)


def _write(
    case: Case,
    template: str,
    context: Mapping[str, object],
    *,
    firm: Firm,
    to: Iterable[User],
    attachment: StoredFile | None = None,
) -> None:
    with translation.override(firm.language):
        about = {"case": case, "deadlines": deadlines_of(case), "link": absolute_url(case.get_absolute_url())}
    addresses = sorted(user.email for user in to)
    send_letter(template, {**about, **context}, to=addresses, language=firm.language, attachment=attachment)
