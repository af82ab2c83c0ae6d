"""The party's side: its comments, a meeting (XB II 14.9, XB III 3.2), and a late answer (XB II 14.8)."""

from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import User
from exchange.cases.letters import STEP_LETTER, responsible, write_to_staff
from exchange.cases.models import CaseEvent
from exchange.cases.procedure import procedure_of
from exchange.cases.steps import take_step
from exchange.errors import Conflict, NotAllowed, Refused
from exchange.files.models import StoredFile
from surveillance.sanctions.models import OFFICER, Meeting, Sanction, State, Step


@transaction.atomic
def comment(sanction: Sanction, *, by: User, comments: str, attachment: StoredFile | None = None) -> None:
    """A late answer is still examined, so it sends an unsigned draft back to its officer."""
    _answer(sanction, Step.COMMENT, by, comments, attachment)
    sanction.drafts.all().delete()


def may_answer_late(sanction: Sanction) -> bool:
    """Once, and only if the sanction was signed without the party's answer."""
    heard = sanction.events.filter(step__in=(Step.COMMENT, Step.ANSWER_LATE, Step.MINUTE_MEETING))
    return bool(sanction.resolution_id) and not heard.exists()


@transaction.atomic
def answer_late(
    sanction: Sanction, *, by: User, obstacle: str, comments: str, attachment: StoredFile | None = None
) -> None:
    """Opens the case in which the signed sanction is examined again. It stays in force meanwhile."""
    if not may_answer_late(sanction):
        message = _("A late answer is taken once, to a sanction that was signed without your answer.")
        raise Refused(message, clause=sanction.clause(issuer="14.8", member="3.2"))
    _answer(sanction, Step.ANSWER_LATE, by, obstacle)
    same = ("kind", "market", "party", "trader", "title", "facts", "rules_breached")
    revision = Sanction.objects.create(
        revises=sanction,
        state=State.CONSIDERING,
        opened_by=by,
        **{name: getattr(sanction, name) for name in same},
    )
    _answer(revision, Step.COMMENT, by, f"{obstacle}\n\n{comments}", attachment)


def may_ask_for_meeting(sanction: Sanction) -> bool:
    return not sanction.meeting


@transaction.atomic
def ask_for_meeting(sanction: Sanction, *, by: User, note: str) -> None:
    _move_meeting(sanction, Meeting.ASKED, "")
    event = _answer(sanction, Step.ASK_FOR_MEETING, by, note)
    procedure = procedure_of(sanction)
    if procedure.stages[sanction.state].waits_for != OFFICER:  # else the step itself is announced to them
        context = {"event": event, "step": procedure.steps[event.step]}
        write_to_staff(sanction, STEP_LETTER, context, to=responsible(sanction, [OFFICER]))


def grant_meeting(sanction: Sanction, *, by: User, day: date, note: str) -> None:
    """Staff may also call one that was not asked for, or move one."""
    if day < clock.today():
        raise Refused(_("This day has already passed."), field="day")
    _move_meeting(sanction, Meeting.GRANTED, "", *Meeting)
    sanction.meeting_on = day
    take_step(sanction, Step.GRANT_MEETING, by=by, note=f"{day}\n{note}")


def decline_meeting(sanction: Sanction, *, by: User, note: str) -> None:
    _move_meeting(sanction, Meeting.DECLINED, Meeting.ASKED, Meeting.GRANTED)
    sanction.meeting_on = None
    take_step(sanction, Step.DECLINE_MEETING, by=by, note=note)


@transaction.atomic
def minute_meeting(
    sanction: Sanction, *, by: User, minutes: str, attachment: StoredFile | None = None
) -> None:
    """The party has then been heard, and an earlier draft knows nothing of what it said."""
    if sanction.meeting_on and clock.today() < sanction.meeting_on:
        raise Refused(_("The day of the meeting has not come yet."))
    _move_meeting(sanction, Meeting.HELD, Meeting.GRANTED)
    take_step(sanction, Step.MINUTE_MEETING, by=by, note=minutes, files=[attachment] if attachment else [])
    sanction.drafts.all().delete()


def _move_meeting(sanction: Sanction, target: Meeting, *sources: str) -> None:
    if sanction.meeting not in sources:
        raise Conflict(_("This step does not fit where the meeting stands."))
    sanction.meeting = target


def _answer(
    sanction: Sanction, step: Step, by: User, note: str, attachment: StoredFile | None = None
) -> CaseEvent:
    if sanction.trader not in (None, by):  # a firm's administrator may be a trader too
        raise NotAllowed(_("Only the party to this case can answer in it."))
    return take_step(sanction, step, by=by, note=note, files=[attachment] if attachment else [])
