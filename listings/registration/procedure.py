"""Registration on XBond (XB II 5), whose course the simplified form and an amendment share (5.24, 11.4)."""

from collections.abc import Mapping

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange.accounts.roles import Role
from exchange.cases.forms import StepForm
from exchange.cases.procedure import Procedure, Stage, Transition
from exchange.resolutions.steps import signing_steps
from listings.registration import decisions, forms, issuer_steps, sections
from listings.registration.deadlines import filing_deadlines
from listings.registration.models import PROCEDURE_KEYS, Filing, State, Step
from listings.registration.steps import RECEIPT, REVIEW_STEPS, TRADING_STEPS
from listings.requests.models import FormKind

REVIEW_STAGES: dict[str, Stage] = {
    State.REVIEW: Stage(_("Under review"), Role.LISTING_OFFICER),
    State.DEFICIENT: Stage(_("Awaiting the cure"), Role.ISSUER, when_late=Role.LISTING_OFFICER),
    State.SUSPENDED: Stage(_("Procedure suspended"), Role.LISTING_OFFICER),
    State.APPROVAL_DRAFTED: Stage(_("Approval awaiting signature"), Role.SIGNATORY, shown_as=State.REVIEW),
    State.REFUSAL_DRAFTED: Stage(_("Refusal awaiting signature"), Role.SIGNATORY, shown_as=State.REVIEW),
    State.UNCURED_REFUSAL_DRAFTED: Stage(
        _("Refusal awaiting signature"), Role.SIGNATORY, shown_as=State.DEFICIENT
    ),
    State.REFUSED: Stage(_("Refused")),
    State.WITHDRAWN: Stage(_("Withdrawn")),
}
TRADING_STAGES: dict[str, Stage] = {
    State.APPROVED: Stage(
        _("Approved, awaiting the conditions"), Role.ISSUER, when_late=Role.LISTING_OFFICER
    ),
    State.POSTPONEMENT_DRAFTED: Stage(
        _("New day awaiting signature"), Role.SIGNATORY, shown_as=State.APPROVED
    ),
    State.REGISTERED: Stage(_("Registered")),
    State.LAPSED: Stage(_("Closed without trading")),
}


def _signing(approved: State, further: Mapping[str, str]) -> dict[str, Transition]:
    return signing_steps(
        decisions.sign,
        signed={
            State.APPROVAL_DRAFTED: approved,
            State.REFUSAL_DRAFTED: State.REFUSED,
            State.UNCURED_REFUSAL_DRAFTED: State.REFUSED,
            **further,
        },
        returned={
            State.APPROVAL_DRAFTED: State.REVIEW,
            State.REFUSAL_DRAFTED: State.REVIEW,
            State.UNCURED_REFUSAL_DRAFTED: State.DEFICIENT,
            **further,
        },
    )


def _procedure(kind: FormKind, label: StrOrPromise, opening: StrOrPromise) -> Procedure[Filing]:
    amends = kind == FormKind.AMENDMENT
    first: dict[str, Transition] = {
        Step.FILE: Transition(
            label=opening,
            done=_("Request filed"),
            by=Role.ISSUER,
            target=State.REVIEW,
            form=forms.filing_form(kind),
            service=issuer_steps.file_request,
            page=f"request-{kind}",
            letter=RECEIPT,
        ),
        Step.DRAFT_APPROVAL: Transition(
            label=_("Draft the approval"),
            done=_("Approval drafted"),
            by=Role.LISTING_OFFICER,
            sources=(State.REVIEW,),
            target=State.APPROVAL_DRAFTED,
            form=StepForm if amends else forms.DaysForm,
            service=decisions.draft_amendment if amends else decisions.draft_approval,
            internal=True,
        ),
    }
    if amends:
        stages = {**REVIEW_STAGES, State.AMENDED: Stage(_("Amended"))}
        steps = first | _signing(State.AMENDED, {}) | REVIEW_STEPS
    else:
        stages = REVIEW_STAGES | TRADING_STAGES
        signing = _signing(State.APPROVED, {State.POSTPONEMENT_DRAFTED: State.APPROVED})
        steps = first | signing | REVIEW_STEPS | TRADING_STEPS
    return Procedure(
        key=PROCEDURE_KEYS[kind],
        label=label,
        model=Filing,
        readers=(Role.ISSUER, Role.LISTING_OFFICER, Role.SIGNATORY),
        facts=sections.facts,
        sections=sections.sections,
        deadlines=filing_deadlines,
        stages=stages,
        steps=steps,
    )


PROCEDURES = [
    _procedure(FormKind.GENERAL, _("Registration"), _("File a registration request")),
    _procedure(FormKind.SIMPLIFIED, _("Simplified registration"), _("Register a tap or a further series")),
    _procedure(FormKind.AMENDMENT, _("Requested amendment"), _("Ask for an amendment")),
]
