"""The rows that the three procedures' tables are made of."""

from functools import partial

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange.accounts.roles import Role
from exchange.cases.forms import NoteForm, StepForm
from exchange.cases.procedure import Transition
from exchange.errors import NotAllowed
from surveillance.sanctions import answers, decisions, forms, history, notices, proposals
from surveillance.sanctions.models import (
    ANSWERED,
    DRAFTED,
    FINE_DRAFTED,
    OFFICER,
    UNANSWERED,
    Measure,
    Meeting,
    State,
    Step,
)

BEING_HEARD = (*UNANSWERED, *ANSWERED)

notice = partial(
    Transition,
    done=_("Notice of a breach sent"),
    by=OFFICER,
    target=State.NOTIFIED,
    letter="letters/breach_notice.txt",
    printed=True,
)


def drafting(
    measure: Measure, label: StrOrPromise, form: type[StepForm], *, with_fine: bool = False
) -> dict[str, Transition]:
    step = Transition(
        label=label,
        done=_("Resolution drafted"),
        by=OFFICER,
        sources=tuple(DRAFTED),
        target=FINE_DRAFTED if with_fine or measure == Measure.FINE else DRAFTED,
        form=form,
        service=partial(decisions.draft, measure=measure),
        internal=True,
        guidance=_("Everything that you write here goes into the resolution, which is published."),
        offered=lambda case: measure != Measure.REVOCATION or bool(case.revises_id),
    )
    return {Step.DRAFT_SUSPENSION_AND_FINE if with_fine else decisions.step_of(measure): step}


def answering(party: Role) -> dict[str, Transition]:
    return {
        Step.COMMENT: Transition(
            label=_("Comment"),
            done=_("Comments filed"),
            by=party,
            sources=BEING_HEARD,
            target=State.CONSIDERING,
            form=forms.CommentForm,
            service=answers.comment,
        ),
        Step.ASK_FOR_MEETING: Transition(
            label=_("Ask for a meeting"),
            done=_("Meeting asked for"),
            by=party,
            sources=BEING_HEARD,
            form=NoteForm,
            service=answers.ask_for_meeting,
            guidance=_("Say why you want to be heard in person. Your time to comment runs on meanwhile."),
            offered=answers.may_ask_for_meeting,
        ),
        Step.ANSWER_LATE: Transition(
            label=_("Answer late"),
            done=_("Late answer filed"),
            by=party,
            sources=(State.DECIDED, State.FINED, State.PAID),
            form=forms.LateAnswerForm,
            service=answers.answer_late,
            letter=None,  # the new case announces it
            guidance=_("Your answer is examined in a new case. The sanction stays in force meanwhile."),
            offered=answers.may_answer_late,
        ),
    }


def _refuse_a_person(*args: object, **kwargs: object) -> None:
    raise NotAllowed(_("Only the system takes this step."))


def _by_the_system(done: StrOrPromise, source: State, target: State, *, internal: bool = False) -> Transition:
    return Transition(
        label=done,
        done=done,
        by=OFFICER,
        sources=(source,),
        target=target,
        service=_refuse_a_person,
        automatic=True,
        internal=internal,
        offered=lambda case: False,
    )


TAKING_UP: dict[str, Transition] = {
    Step.PROPOSE: _by_the_system(_("Case proposed"), State.PROPOSED, State.PROPOSED, internal=True),
    Step.SEND_NOTICE: notice(
        label=_("Send the notice"),
        sources=(State.PROPOSED,),
        form=forms.NoticeForm,
        service=notices.send_notice,
    ),
}
EXAMINING: dict[str, Transition] = {
    Step.GRANT_MEETING: Transition(
        label=_("Set a meeting"),
        done=_("Meeting set"),
        by=OFFICER,
        sources=BEING_HEARD,
        form=forms.MeetingForm,
        service=answers.grant_meeting,
    ),
    Step.DECLINE_MEETING: Transition(
        label=_("Decline the meeting"),
        done=_("Meeting declined"),
        by=OFFICER,
        sources=BEING_HEARD,
        form=NoteForm,
        service=answers.decline_meeting,
        offered=lambda case: case.meeting in (Meeting.ASKED, Meeting.GRANTED),
    ),
    Step.MINUTE_MEETING: Transition(
        label=_("Minute the meeting"),
        done=_("Meeting minuted"),
        by=OFFICER,
        sources=BEING_HEARD,
        target=State.CONSIDERING,
        form=forms.MinutesForm,
        service=answers.minute_meeting,
        offered=lambda case: case.meeting == Meeting.GRANTED,
    ),
    Step.RECORD_AUTHORITY: Transition(
        label=_("Record a sanction by the authority"),
        done=_("The authority's sanction recorded"),
        by=OFFICER,
        sources=tuple(DRAFTED),
        form=forms.AuthoritySanctionForm,
        service=history.record_authority_sanction,
        internal=True,
        offered=lambda case: False,  # reached from the party's history
    ),
}
LETTING_GO: dict[str, Transition] = {
    Step.WITHDRAW_NOTICE: Transition(
        label=_("Withdraw the notice"),
        done=_("Notice withdrawn"),
        by=OFFICER,
        sources=(State.NOTIFIED,),
        target=State.PROPOSED,
        form=NoteForm,
        service=notices.withdraw_notice,
        guidance=_("You can then send a corrected one, and the time to comment starts again."),
    ),
    Step.DISMISS: Transition(
        label=_("Dismiss the proposal"),
        done=_("Proposal dismissed"),
        by=OFFICER,
        sources=(State.PROPOSED,),
        target=State.DROPPED,
        form=NoteForm,
        service=proposals.dismiss,
        automatic=True,
        internal=True,
    ),
    Step.DROP: Transition(
        label=_("Close without a resolution"),
        done=_("Closed without a resolution"),
        by=OFFICER,
        sources=(State.NOTIFIED, State.CONSIDERING),
        target=State.DROPPED,
        form=NoteForm,
        service=notices.drop,
        guidance=_("The party reads your note. After a late answer, the signed sanction then stands."),
    ),
}
FOLLOWING_A_FINE: dict[str, Transition] = {
    Step.SETTLE: _by_the_system(_("Fine paid"), State.FINED, State.PAID),
    Step.UNSETTLE: _by_the_system(_("Payment reversed"), State.FINED, State.FINED),
    Step.REPLACE: _by_the_system(_("Replaced by a new resolution"), State.FINED, State.REPLACED),
}
# It is in no table, since its answers decide which procedure the case follows.
START = Transition(
    label=_("Open a sanction case"),
    done=_("Case opened"),
    by=OFFICER,
    form=forms.StartForm,
    service=proposals.start,
    guidance=_("The party hears nothing until you send the notice, or an urgent sanction is signed."),
)
