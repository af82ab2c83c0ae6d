"""Registration of a debt security on XBond (XB II 4 and 5)."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from exchange.accounts.roles import Role
from exchange.cases.forms import NoteForm
from exchange.cases.procedure import Fact, Procedure, Stage, Transition
from exchange.resolutions.steps import signing_steps
from listings.registration import desk_steps, forms, issuer_steps
from listings.registration.deadlines import filing_deadlines
from listings.registration.models import Filing, State, Step


def _facts(filing: Filing) -> Iterator[Fact]:
    yield from filing.labelled_terms
    if filing.security:
        yield _("Registration day"), filing.security.registration_day
        yield _("First trading day"), filing.security.first_trading_day
    elif filing.requested_first_trading_day:
        yield _("First trading day asked for"), filing.requested_first_trading_day


REGISTRATION = Procedure(
    key="registration",
    label=_("Registration"),
    model=Filing,
    readers=(Role.ISSUER, Role.LISTING_OFFICER, Role.SIGNATORY),
    facts=_facts,
    deadlines=filing_deadlines,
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
        State.APPROVED: Stage(
            _("Approved, awaiting publication"), Role.ISSUER, when_late=Role.LISTING_OFFICER
        ),
        State.POSTPONEMENT_DRAFTED: Stage(
            _("New day awaiting signature"), Role.SIGNATORY, shown_as=State.APPROVED
        ),
        State.REGISTERED: Stage(_("Registered")),
        State.REFUSED: Stage(_("Refused")),
        State.WITHDRAWN: Stage(_("Withdrawn")),
    },
    steps={
        Step.FILE: Transition(
            label=_("File a registration request"),
            done=_("Request filed"),
            by=Role.ISSUER,
            target=State.REVIEW,
            form=forms.RequestForm,
            service=issuer_steps.file_request,
            guidance=_(
                "This asks for the approval of your information document, and for the whole series to be "
                "registered and traded on XBond. It stays confidential until it is approved."
            ),
        ),
        Step.DRAFT_APPROVAL: Transition(
            label=_("Draft the approvals"),
            done=_("Approvals drafted"),
            by=Role.LISTING_OFFICER,
            sources=(State.REVIEW,),
            target=State.APPROVAL_DRAFTED,
            form=forms.DaysForm,
            service=desk_steps.draft_approvals,
            internal=True,
            guidance=_("This drafts two resolutions: one on the document and one on the registration."),
        ),
        Step.ASK_FOR_CURE: Transition(
            label=_("Send a deficiency notice"),
            done=_("Deficiency notice sent"),
            by=Role.LISTING_OFFICER,
            sources=(State.REVIEW, State.DEFICIENT),
            target=State.DEFICIENT,
            form=forms.DeficiencyForm,
            service=desk_steps.send_deficiency_notice,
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
                State.POSTPONEMENT_DRAFTED: State.APPROVED,
            },
            returned={
                State.APPROVAL_DRAFTED: State.REVIEW,
                State.REFUSAL_DRAFTED: State.REVIEW,
                State.UNCURED_REFUSAL_DRAFTED: State.DEFICIENT,
                State.POSTPONEMENT_DRAFTED: State.APPROVED,
            },
        ),
        Step.PUBLISH: Transition(
            label=_("Publish the document"),
            done=_("Information document published"),
            by=Role.ISSUER,
            sources=(State.APPROVED, State.POSTPONEMENT_DRAFTED),
            target=State.REGISTERED,
            form=forms.PublicationForm,
            service=issuer_steps.publish_document,
            guidance=_("The approved file goes on this site at once, exactly as it was approved."),
        ),
        Step.DRAFT_POSTPONEMENT: Transition(
            label=_("Draft a new first trading day"),
            done=_("New first trading day drafted"),
            by=Role.LISTING_OFFICER,
            sources=(State.APPROVED,),
            target=State.POSTPONEMENT_DRAFTED,
            form=forms.DaysForm,
            service=desk_steps.draft_postponement,
            internal=True,
        ),
        Step.WITHDRAW: Transition(
            label=_("Withdraw the request"),
            done=_("Request withdrawn"),
            by=Role.ISSUER,
            sources=(
                State.REVIEW,
                State.DEFICIENT,
                State.APPROVAL_DRAFTED,
                State.REFUSAL_DRAFTED,
                State.UNCURED_REFUSAL_DRAFTED,
            ),
            target=State.WITHDRAWN,
            form=NoteForm,
            service=issuer_steps.withdraw,
        ),
    },
)
