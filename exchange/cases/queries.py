"""What a person may see of cases. Pages and the API read through these alone."""

from django.db.models import F, Q, QuerySet
from django.shortcuts import get_object_or_404

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import STAFF_ROLES, Role
from exchange.cases.models import Case, CaseEvent
from exchange.cases.procedure import procedures, specific
from exchange.files.models import StoredFile
from exchange.resolutions.models import Draft

NOTHING = Q(pk__in=[])


def visible_cases(user: User) -> QuerySet[Case]:
    """Most urgent first."""
    allowed = NOTHING
    for procedure in procedures().values():
        for role in procedure.readers:
            allowed |= Q(kind=procedure.key) & _acting_as(user, role)
    cases = Case.objects.filter(allowed).select_related("party")
    return cases.order_by(F("due_on").asc(nulls_last=True), "-pk")


def visible_case(user: User, reference: str) -> Case:
    """Another firm's case answers exactly as one that does not exist."""
    return specific(get_object_or_404(visible_cases(user), reference=reference))


def waiting_for(user: User) -> Q:
    waiting = NOTHING
    for procedure in procedures().values():
        for state, stage in procedure.stages.items():
            here = Q(kind=procedure.key, state=state)
            if role := procedure.stage_seen_by(user, state).waits_for:
                waiting |= here & _acting_as(user, role)
            if stage.when_late:
                waiting |= here & Q(due_on__lt=clock.today()) & _acting_as(user, stage.when_late)
    return waiting


def still_open() -> Q:
    found = NOTHING
    for procedure in procedures().values():
        states = [state for state, stage in procedure.stages.items() if stage.waits_for]
        found |= Q(kind=procedure.key, state__in=states)
    return found


def timeline(case: Case, user: User) -> QuerySet[CaseEvent]:
    events = case.events.select_related("by").prefetch_related("files")
    return events if user.is_staff else events.filter(internal=False)


def visible_drafts(case: Case, user: User) -> QuerySet[Draft]:
    return case.drafts.select_related("drafted_by") if user.is_staff else case.drafts.none()


def visible_file(user: User, reference: str, file: int) -> StoredFile:
    case = visible_case(user, reference)
    filed = Q(pk__in=timeline(case, user).values("files"))
    printed = Q(pk__in=case.resolutions.values("printout__file"))
    return get_object_or_404(StoredFile.objects.filter(filed | printed), pk=file)


def _acting_as(user: User, role: Role) -> Q:
    if role in STAFF_ROLES:
        return Q() if user.holds(role) else NOTHING
    return Q(party__in=user.firms_as(role))
