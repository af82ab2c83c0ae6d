"""Mail about deadlines that are near, due today or missed."""

from enum import StrEnum

from django.db import transaction
from django.utils import translation

from exchange import clock
from exchange.accounts import firms
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.calendar.models import current_calendar
from exchange.calendar.periods import Calendar
from exchange.cases.deadlines import Deadline
from exchange.cases.letters import responsible, write_to_party, write_to_staff
from exchange.cases.models import Case, DeadlineWarning
from exchange.cases.procedure import deadlines_of, procedure_of, specific
from exchange.cases.steps import locked

NOTICE = 3  # trading days
LETTER = "letters/deadline.txt"


class Level(StrEnum):
    NEAR = "near"
    LAST_DAY = "last-day"
    PASSED = "passed"


def escalate() -> None:
    """After downtime a deadline gets the level that it has reached, and not those that it slept through."""
    calendar = current_calendar()
    horizon = calendar.add_trading_days(clock.today(), NOTICE)
    with translation.override(None):  # a warning is remembered by its task's untranslated name
        for case in Case.objects.filter(due_on__lte=horizon):
            if _unwarned(specific(case), calendar):  # most runs find nothing, and take no lock
                _warn(case, calendar)


def _level(deadline: Deadline, calendar: Calendar) -> Level | None:
    if deadline.has_passed:
        return Level.PASSED
    if deadline.day == clock.today():
        return Level.LAST_DAY
    return Level.NEAR if deadline.day <= calendar.add_trading_days(clock.today(), NOTICE) else None


def _unwarned(case: Case, calendar: Calendar) -> list[tuple[Deadline, Level]]:
    warned = set(DeadlineWarning.objects.filter(case=case).values_list("task", "day", "level"))
    distinct = {(str(deadline.task), deadline.day): deadline for deadline in deadlines_of(case)}
    return [
        (deadline, level)
        for key, deadline in distinct.items()
        if (level := _level(deadline, calendar)) and (*key, level) not in warned
    ]


@transaction.atomic
def _warn(case: Case, calendar: Calendar) -> None:
    case = locked(case)
    for deadline, level in _unwarned(case, calendar):
        facts = {"task": str(deadline.task), "day": deadline.day, "level": level}
        DeadlineWarning.objects.create(case=case, **facts)
        audit.record("case.deadline-escalated", f"case:{case.reference}", by=None, **facts)
        context = {"level": level, "day": deadline.day}
        if _is_partys(case, deadline):
            write_to_party(case, LETTER, context)
        write_to_staff(case, LETTER, context, to=_staff_to_warn(case, deadline, level))


def _is_partys(case: Case, deadline: Deadline) -> bool:
    """Goes by the state that the party sees, so that neither a mail nor its absence betrays a hidden one."""
    procedure = procedure_of(case)
    shown = procedure.stages[procedure.stages[case.state].shown_as or case.state]
    return deadline.of_party or shown.waits_for in procedure.party_roles


def _staff_to_warn(case: Case, deadline: Deadline, level: Level) -> set[User]:
    procedure = procedure_of(case)
    stage = procedure.stages[case.state]
    staff: set[User] = set()
    if stage.waits_for and stage.waits_for in procedure.staff_roles and not deadline.of_party:
        staff = responsible(case, [stage.waits_for])
    if level is not Level.NEAR:
        above = stage.when_late or Role.SIGNATORY
        roles = [above] if above in procedure.staff_roles else procedure.staff_roles
        staff.update(firms.holders(roles, at=firms.operator()))
    return staff
