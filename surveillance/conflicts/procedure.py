"""A claimed conflict goes to the authority at once, and to the board's next meeting (XB V 3.3, 3.4)."""

from collections.abc import Iterator

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.accounts.roles import Role
from exchange.cases.deadlines import Deadline
from exchange.cases.forms import NoteForm, ReasonsForm, StepForm
from exchange.cases.procedure import Fact, Procedure, Stage, Transition
from exchange.files.fields import PdfField
from exchange.markets.market import Market
from exchange.resolutions.services import sign_drafts
from exchange.resolutions.steps import signing_steps
from exchange.web.forms import DayField, LineField, LongTextField
from surveillance.conflicts import services
from surveillance.conflicts.models import ConflictClaim

ON_AGENDA, DRAFTED, DECIDED = "on-agenda", "drafted", "decided"
OFFICER = Role.SURVEILLANCE_OFFICER
MEETING = _("The board's meeting")


class ClaimForm(StepForm):
    market = forms.ChoiceField(label=_("Market"), choices=Market.choices)
    claimant = LineField(
        label=_("Claimant"), max_length=200, help_text=_("A shareholder or a senior officer.")
    )
    claim = LongTextField(label=_("The claim"))
    attachment = PdfField(label=_("Attachment"), required=False)
    meeting_on = DayField(label=MEETING)


class MeetingForm(NoteForm):
    meeting_on = DayField(label=MEETING)

    field_order = ["meeting_on"]


class ViewForm(NoteForm):
    is_conflict = forms.BooleanField(label=_("The authority finds a conflict"), required=False)


class DecisionForm(ReasonsForm):
    is_conflict = forms.BooleanField(label=_("The board finds a conflict"), required=False)
    measures = LongTextField(label=_("Measures that resolve it"), required=False)
    why_differing = LongTextField(label=_("Why it differs from the authority's view"), required=False)

    field_order = ["is_conflict"]


def _facts(case: ConflictClaim) -> Iterator[Fact]:
    yield _("Claimant"), case.claimant
    yield MEETING, case.meeting_on
    if case.authority_finds_conflict is not None:
        yield _("The authority finds a conflict"), case.authority_finds_conflict


def _deadlines(case: ConflictClaim) -> Iterator[Deadline]:
    if case.state == ON_AGENDA:
        reasoning = str(_("The first meeting after the claim arrived"))
        yield Deadline(
            task=_("The board decides"), day=case.meeting_on, reasoning=reasoning, clause="XB V 3.3"
        )


CONFLICT = Procedure(
    key="conflict-of-interest",
    label=_("Claimed conflict of interest"),
    model=ConflictClaim,
    readers=(OFFICER, Role.SIGNATORY),
    facts=_facts,
    deadlines=_deadlines,
    takes_messages=False,
    stages={
        ON_AGENDA: Stage(_("On the board's agenda"), OFFICER),
        DRAFTED: Stage(_("Awaiting signature"), Role.SIGNATORY),
        DECIDED: Stage(_("Decided")),
    },
    steps={
        services.RECORD: Transition(
            label=_("Record a claimed conflict"),
            done=_("Claim recorded, and sent to the authority"),
            by=OFFICER,
            target=ON_AGENDA,
            form=ClaimForm,
            service=services.record_claim,
            guidance=_("It goes to the supervisory authority at once, with an invitation (XB V 3.4)."),
        ),
        services.DRAFT: Transition(
            label=_("Draft the board's decision"),
            done=_("Decision drafted"),
            by=OFFICER,
            sources=(ON_AGENDA,),
            target=DRAFTED,
            form=DecisionForm,
            service=services.draft_decision,
        ),
        services.RECORD_VIEW: Transition(
            label=_("Record the authority's view"),
            done=_("The authority's view recorded"),
            by=OFFICER,
            sources=(ON_AGENDA,),
            form=ViewForm,
            service=services.record_view,
        ),
        services.MOVE_MEETING: Transition(
            label=_("Move the meeting"),
            done=_("Meeting moved, and the authority told"),
            by=OFFICER,
            sources=(ON_AGENDA,),
            form=MeetingForm,
            service=services.move_meeting,
        ),
        **signing_steps(sign_drafts, signed={DRAFTED: DECIDED}, returned=ON_AGENDA),
    },
)
