"""Approval of an information document, and of a supplement to one (XB II 4)."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.cases.deadlines import Deadline
from exchange.cases.forms import NoteForm
from exchange.cases.procedure import Fact, Procedure, Section, Stage, Transition
from exchange.resolutions.steps import signing_steps
from listings.documents import desk_steps, forms, issuer_steps, periods, publication
from listings.documents.models import InformationDocument, State, Step

UNDECIDED = (
    State.REVIEW,
    State.DEFICIENT,
    State.APPROVAL_DRAFTED,
    State.REFUSAL_DRAFTED,
    State.UNCURED_REFUSAL_DRAFTED,
)


def _facts(document: InformationDocument) -> Iterator[Fact]:
    yield _("Kind of document"), document.get_document_type_display()
    yield _("Type of security"), document.get_security_type_display()
    known = (
        (_("ISIN"), document.isin),
        (_("Supplement to"), document.amends and document.amends.title),
        (_("Approved"), document.approved_at),
        (_("Published"), document.published_at),
    )
    yield from ((label, value) for label, value in known if value)
    yield _("Approving resolution"), _("Confidential") if document.approval_confidential else _("Public")


def _deadlines(document: InformationDocument) -> Iterator[Deadline]:
    if document.state in (State.DEFICIENT, State.UNCURED_REFUSAL_DRAFTED):
        yield periods.cure_deadline(document)
    elif document.state in UNDECIDED and document.amends:
        yield periods.decision_deadline(
            document,
            task=_("Decide on the supplement"),
            period=document.rules.supplement_review,
            clause="XB II 4.11",
        )
    elif document.state in UNDECIDED:
        yield periods.decision_deadline(
            document,
            task=_("Decide on the information document"),
            period=document.rules.document_review,
            clause="XB II 4.7",
        )


def _sections(document: InformationDocument, user: User) -> Iterator[Section]:
    yield "documents/section.html", {"document": document, "may_review": user.is_staff}


DOCUMENT = Procedure(
    key=issuer_steps.DOCUMENT,
    label=_("Information document"),
    model=InformationDocument,
    readers=(Role.ISSUER, Role.LISTING_OFFICER, Role.SIGNATORY),
    facts=_facts,
    deadlines=_deadlines,
    sections=_sections,
    stages={
        State.REVIEW: Stage(_("Under review"), Role.LISTING_OFFICER),
        State.DEFICIENT: Stage(_("Awaiting the cure"), Role.ISSUER, when_late=Role.LISTING_OFFICER),
        State.APPROVAL_DRAFTED: Stage(
            _("Approval awaiting signature"), Role.SIGNATORY, shown_as=State.REVIEW
        ),
        State.REFUSAL_DRAFTED: Stage(_("Refusal awaiting signature"), Role.SIGNATORY, shown_as=State.REVIEW),
        State.UNCURED_REFUSAL_DRAFTED: Stage(
            _("Refusal awaiting signature"), Role.SIGNATORY, shown_as=State.DEFICIENT
        ),
        State.APPROVED: Stage(_("Approved, awaiting publication"), Role.ISSUER),
        State.PUBLISHED: Stage(_("Published")),
        State.REFUSED: Stage(_("Refused")),
        State.WITHDRAWN: Stage(_("Withdrawn")),
    },
    steps={
        Step.FILE: Transition(
            label=_("File an information document"),
            done=_("Document filed"),
            by=Role.ISSUER,
            target=State.REVIEW,
            form=forms.DocumentForm,
            service=issuer_steps.file_document,
            guidance=_(
                "This asks for approval ahead of a registration request. The filing is confidential. "
                "Its fee falls due now, and is not refunded (XB II 4.2)."
            ),
        ),
        Step.DRAFT_APPROVAL: Transition(
            label=_("Draft the approval"),
            done=_("Approval drafted"),
            by=Role.LISTING_OFFICER,
            sources=(State.REVIEW,),
            target=State.APPROVAL_DRAFTED,
            service=desk_steps.draft_approval,
            internal=True,
            guidance=_(
                "The resolution names the latest version by its hash. Only that file can be published."
            ),
        ),
        Step.ASK_FOR_CURE: Transition(
            label=_("Send a deficiency notice"),
            done=_("Deficiency notice sent"),
            by=Role.LISTING_OFFICER,
            sources=(State.REVIEW, State.DEFICIENT),
            target=State.DEFICIENT,
            form=forms.DeficiencyForm,
            service=desk_steps.send_deficiency_notice,
            letter="letters/deficiency_notice.txt",
            printed=True,
        ),
        Step.CURE: Transition(
            label=_("Send the cure"),
            done=_("Cure filed"),
            by=Role.ISSUER,
            sources=(State.DEFICIENT, State.UNCURED_REFUSAL_DRAFTED),
            target=State.REVIEW,
            form=forms.CureForm,
            service=issuer_steps.cure,
        ),
        Step.ASK_TO_OMIT: Transition(
            label=_("Ask to leave an item out"),
            done=_("Omission requested"),
            by=Role.ISSUER,
            sources=UNDECIDED,
            form=forms.OmissionForm,
            service=issuer_steps.ask_to_omit,
        ),
        Step.DECIDE_OMISSION: Transition(
            label=_("Decide on an omission"),
            done=_("Omission decided"),
            by=Role.LISTING_OFFICER,
            sources=(State.REVIEW, State.DEFICIENT),
            form=forms.OmissionDecisionForm,
            service=desk_steps.decide_omission,
            offered=lambda document: document.omissions.filter(granted=None).exists(),
        ),
        Step.DRAFT_REFUSAL: Transition(
            label=_("Draft a refusal"),
            done=_("Refusal drafted"),
            by=Role.LISTING_OFFICER,
            sources=(State.REVIEW, State.DEFICIENT),
            target={State.REVIEW: State.REFUSAL_DRAFTED, State.DEFICIENT: State.UNCURED_REFUSAL_DRAFTED},
            form=forms.RefusalForm,
            service=desk_steps.draft_refusal,
            internal=True,
        ),
        **signing_steps(
            desk_steps.sign,
            signed={
                State.APPROVAL_DRAFTED: State.APPROVED,
                State.REFUSAL_DRAFTED: State.REFUSED,
                State.UNCURED_REFUSAL_DRAFTED: State.REFUSED,
            },
            returned={
                State.APPROVAL_DRAFTED: State.REVIEW,
                State.REFUSAL_DRAFTED: State.REVIEW,
                State.UNCURED_REFUSAL_DRAFTED: State.DEFICIENT,
            },
        ),
        Step.PUBLISH: Transition(
            label=_("Publish the document"),
            done=_("Document published"),
            by=Role.ISSUER,
            sources=(State.APPROVED,),
            target=State.PUBLISHED,
            form=forms.PublicationForm,
            service=publication.publish_document,
            guidance=_("The approved file goes on this site at once, exactly as it was approved."),
        ),
        Step.WITHDRAW: Transition(
            label=_("Withdraw the request"),
            done=_("Request withdrawn"),
            by=Role.ISSUER,
            sources=(*UNDECIDED, State.APPROVED),
            target=State.WITHDRAWN,
            form=NoteForm,
            service=issuer_steps.withdraw,
            offered=lambda document: issuer_steps.bar_to_withdrawal(document) is None,
            guidance=_("What you withdraw cannot be published or used again, and nor can its supplements."),
        ),
    },
)

SUPPLEMENT = replace(
    DOCUMENT,
    key=issuer_steps.SUPPLEMENT,
    label=_("Supplement"),
    steps={
        **DOCUMENT.steps,
        Step.FILE: Transition(
            label=_("File a supplement"),
            done=_("Supplement filed"),
            by=Role.ISSUER,
            target=State.REVIEW,
            form=forms.SupplementForm,
            service=issuer_steps.file_supplement,
            guidance=_(
                "File one without delay when a material fact comes to light after the approval (XB II "
                "4.9). Give pages only for the items that it changes."
            ),
        ),
    },
)
