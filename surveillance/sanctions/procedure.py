"""Warnings and fines for XBond issuers (XB II 14 to 16)."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from exchange.accounts.roles import Role
from exchange.cases.forms import NoteForm, ReasonsForm
from exchange.cases.procedure import Fact, Procedure, Stage, Transition
from exchange.resolutions.services import sign_drafts
from exchange.resolutions.steps import signing_steps
from surveillance.sanctions import forms, services
from surveillance.sanctions.deadlines import sanction_deadlines
from surveillance.sanctions.models import UNANSWERED, Sanction, State, Step

UNDECIDED = (State.NOTIFIED, State.CONSIDERING)
DRAFTED: dict[str, str] = {
    State.WARNING_DRAFTED: State.WARNED,
    State.FINE_DRAFTED: State.FINED,
    State.UNANSWERED_WARNING_DRAFTED: State.WARNED,
    State.UNANSWERED_FINE_DRAFTED: State.FINED,
}
RETURNED: dict[str, str] = {
    state: State.NOTIFIED if state in UNANSWERED else State.CONSIDERING for state in DRAFTED
}
OFFICER = Role.SURVEILLANCE_OFFICER


def _facts(sanction: Sanction) -> Iterator[Fact]:
    yield _("Rules breached"), sanction.rules_breached
    if sanction.state in (State.FINED, State.PAID):
        yield _("Fine in HUF"), sanction.fine


ISSUER_SANCTION = Procedure(
    key="issuer-sanction",
    label=_("Breach by an issuer"),
    model=Sanction,
    readers=(Role.ISSUER, OFFICER, Role.SIGNATORY),
    facts=_facts,
    deadlines=sanction_deadlines,
    stages={
        State.NOTIFIED: Stage(_("Awaiting comments"), Role.ISSUER, when_late=OFFICER),
        State.CONSIDERING: Stage(_("Under consideration"), OFFICER),
        State.WARNING_DRAFTED: Stage(
            _("Warning awaiting signature"), Role.SIGNATORY, shown_as=State.CONSIDERING
        ),
        State.FINE_DRAFTED: Stage(_("Fine awaiting signature"), Role.SIGNATORY, shown_as=State.CONSIDERING),
        State.UNANSWERED_WARNING_DRAFTED: Stage(
            _("Warning awaiting signature"), Role.SIGNATORY, shown_as=State.NOTIFIED
        ),
        State.UNANSWERED_FINE_DRAFTED: Stage(
            _("Fine awaiting signature"), Role.SIGNATORY, shown_as=State.NOTIFIED
        ),
        State.WARNED: Stage(_("Warned")),
        State.FINED: Stage(_("Fined, awaiting payment"), Role.ISSUER, when_late=OFFICER),
        State.PAID: Stage(_("Fine paid")),
        State.DROPPED: Stage(_("Closed without a sanction")),
    },
    steps={
        Step.NOTIFY: Transition(
            label=_("Notify an issuer of a breach"),
            done=_("Notice of a breach sent"),
            by=OFFICER,
            target=State.NOTIFIED,
            form=forms.NoticeForm,
            service=services.notify_of_breach,
            letter="letters/breach_notice.txt",
            printed=True,
        ),
        Step.COMMENT: Transition(
            label=_("Comment"),
            done=_("Comments filed"),
            by=Role.ISSUER,
            sources=(*UNDECIDED, *DRAFTED),
            target=State.CONSIDERING,
            form=forms.CommentForm,
            service=services.comment,
        ),
        Step.DRAFT_WARNING: Transition(
            label=_("Draft a warning"),
            done=_("Warning drafted"),
            by=OFFICER,
            sources=UNDECIDED,
            target={
                State.NOTIFIED: State.UNANSWERED_WARNING_DRAFTED,
                State.CONSIDERING: State.WARNING_DRAFTED,
            },
            form=ReasonsForm,
            service=services.draft_warning,
            internal=True,
        ),
        Step.DRAFT_FINE: Transition(
            label=_("Draft a fine"),
            done=_("Fine drafted"),
            by=OFFICER,
            sources=UNDECIDED,
            target={State.NOTIFIED: State.UNANSWERED_FINE_DRAFTED, State.CONSIDERING: State.FINE_DRAFTED},
            form=forms.FineForm,
            service=services.draft_fine,
            internal=True,
        ),
        **signing_steps(sign_drafts, signed=DRAFTED, returned=RETURNED),
        Step.DROP: Transition(
            label=_("Close without a sanction"),
            done=_("Closed without a sanction"),
            by=OFFICER,
            sources=UNDECIDED,
            target=State.DROPPED,
            form=NoteForm,
            service=services.drop,
        ),
        Step.RECORD_PAYMENT: Transition(
            label=_("Record the payment"),
            done=_("Payment recorded"),
            by=OFFICER,
            sources=(State.FINED,),
            target=State.PAID,
            form=NoteForm,
            service=services.record_payment,
        ),
    },
)
