"""Who on the staff looks after a case. It orders the queues, and keeps nobody else from acting."""

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from exchange.accounts import firms
from exchange.accounts.models import User
from exchange.audit import log as audit
from exchange.cases.models import Case, CaseAssignment
from exchange.cases.procedure import procedure_of
from exchange.errors import Conflict, Refused
from exchange.mail.letters import absolute_url, send_letter


def assignee_of(case: Case) -> User | None:
    assignment = CaseAssignment.objects.filter(case=case).select_related("user").first()
    return assignment.user if assignment else None


def possible_assignees(case: Case) -> QuerySet[User]:
    return firms.holders(procedure_of(case).staff_roles, at=firms.operator()).order_by("name")


@transaction.atomic
def assign(case: Case, *, by: User, to: User | None, holder: int | None) -> None:
    """Take, hand over or release. `holder` is the key of the assignee that the person saw, if any."""
    by.require(*procedure_of(case).staff_roles)
    if to and to not in possible_assignees(case):
        raise Refused(_("This person cannot read the case."), field="to")
    Case.objects.select_for_update(no_key=True).get(pk=case.pk)
    current = assignee_of(case)
    if current == to:
        return
    if current and current.pk != holder:
        raise Conflict(_("%(name)s has this case now.") % {"name": current})
    if to:
        CaseAssignment.objects.update_or_create(case=case, defaults={"user": to})
    else:
        CaseAssignment.objects.filter(case=case).delete()
    people = {"to": to.email if to else None, "was": current.email if current else None}
    audit.record("case.assigned" if to else "case.released", f"case:{case.reference}", by=by, **people)
    if to and to != by:
        context = {"case": case, "by": by, "link": absolute_url(case.get_absolute_url())}
        send_letter("letters/handed_over.txt", context, to=[to.email], language=firms.operator().language)
