"""What a person may see of cases. Pages and the API read through these alone."""

from collections.abc import Callable
from functools import reduce
from operator import or_
from typing import Any

from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.shortcuts import get_object_or_404

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import STAFF_ROLES, Role
from exchange.cases.models import Case, CaseEvent, CaseMessage, CaseNote
from exchange.cases.procedure import Procedure, procedures, specific
from exchange.files.models import StoredFile
from exchange.resolutions.models import Draft

NOTHING = Q(pk__in=[])


def visible_cases(user: User) -> QuerySet[Case]:
    """Most urgent first."""
    allowed = NOTHING
    for role in _roles_of(user):
        kinds = [key for key, procedure in procedures().items() if role in procedure.readers]
        readable = Q(kind__in=kinds) & _acting_as(user, role)
        for key in kinds:
            if role not in STAFF_ROLES and (within_firm := procedures()[key].within_firm):
                readable &= ~Q(kind=key) | Q(pk__in=within_firm(user).values("pk"))
        allowed |= readable
    cases = Case.objects.filter(allowed).select_related("party", "assignment__user")
    if not user.is_staff:
        cases = cases.filter(Exists(CaseEvent.objects.filter(case=OuterRef("pk"), internal=False)))
    return cases.order_by(F("due_on").asc(nulls_last=True), "-pk")


def visible_case(user: User, reference: str) -> Case:
    """Another firm's case answers exactly as one that does not exist."""
    return specific(get_object_or_404(visible_cases(user), reference=reference))


def waiting_for(user: User) -> Q:
    return reduce(or_, (_waiting_for(user, role) for role in _roles_of(user)), NOTHING)


def _waiting_for(user: User, role: Role) -> Q:
    its_turn = _in_stages(lambda procedure, state: procedure.stage_seen_by(user, state).waits_for == role)
    when_late = _in_stages(lambda procedure, state: procedure.stages[state].when_late == role)
    answered_by_it = [key for key, procedure in procedures().items() if role in procedure.party_roles]
    asked = Q(kind__in=answered_by_it, answer_due_on__isnull=False)
    return _acting_as(user, role) & (its_turn | when_late & Q(due_on__lt=clock.today()) | asked)


def still_open() -> Q:
    waits = _in_stages(lambda procedure, state: bool(procedure.stages[state].waits_for))
    return waits | Q(answer_due_on__isnull=False)


def timeline(case: Case, user: User) -> QuerySet[CaseEvent]:
    events = case.events.select_related("by", "letter__printout").prefetch_related("files")
    return events if user.is_staff else events.filter(internal=False)


def visible_drafts(case: Case, user: User) -> QuerySet[Draft]:
    return case.drafts.select_related("drafted_by") if user.is_staff else case.drafts.none()


def visible_notes(case: Case, user: User) -> QuerySet[CaseNote]:
    return case.staff_notes.select_related("by", "attachment") if user.is_staff else case.staff_notes.none()


def messages_of(case: Case) -> QuerySet[CaseMessage]:
    return case.case_messages.select_related("by", "attachment")


def visible_file(user: User, reference: str, token: str) -> StoredFile:
    case = visible_case(user, reference)
    filed = Q(pk__in=timeline(case, user).values("files"))
    printed = Q(pk__in=case.resolutions.values("printout__file"))
    noted = Q(pk__in=visible_notes(case, user).values("attachment"))
    sent = Q(pk__in=messages_of(case).values("attachment"))
    return get_object_or_404(StoredFile.objects.filter(filed | printed | noted | sent), token=token)


def _in_stages(counts: Callable[[Procedure[Any], str], bool]) -> Q:
    found = NOTHING
    for procedure in procedures().values():
        if states := [state for state in procedure.stages if counts(procedure, state)]:
            found |= Q(kind=procedure.key, state__in=states)
    return found


def _roles_of(user: User) -> list[Role]:
    return [role for role in Role if user.holds(role)]


def _acting_as(user: User, role: Role) -> Q:
    return Q() if role in STAFF_ROLES else Q(party__in=user.firms_as(role))
