"""What a person may see of cases. Pages and the API read through these alone."""

from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.shortcuts import get_object_or_404

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import STAFF_ROLES, Role
from exchange.cases.models import Case, CaseEvent, CaseMessage, CaseNote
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
    cases = Case.objects.filter(allowed).select_related("party", "assignment__user")
    if not user.is_staff:
        cases = cases.filter(Exists(CaseEvent.objects.filter(case=OuterRef("pk"), internal=False)))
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
        for role in procedure.party_roles:
            waiting |= Q(kind=procedure.key, answer_due_on__isnull=False) & _acting_as(user, role)
    return waiting


def still_open() -> Q:
    found = Q(answer_due_on__isnull=False)
    for procedure in procedures().values():
        states = [state for state, stage in procedure.stages.items() if stage.waits_for]
        found |= Q(kind=procedure.key, state__in=states)
    return found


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


def _acting_as(user: User, role: Role) -> Q:
    if role in STAFF_ROLES:
        return Q() if user.holds(role) else NOTHING
    return Q(party__in=user.firms_as(role))
