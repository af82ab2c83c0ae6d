from collections.abc import Callable, Iterator

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange.accounts.roles import Role
from exchange.cases.forms import NoteForm, ReasonsForm, StepForm
from exchange.cases.procedure import Fact, Procedure, Stage, Transition
from exchange.resolutions.steps import signing_steps
from listings.standing import decisions, forms, requests
from listings.standing.decisions import OPEN
from listings.standing.grounds import DelistingGround, SuspensionGround
from listings.standing.models import StandingCase
from listings.standing.requests import GRANT_DRAFTED, REFUSAL_DRAFTED, REVIEW

DRAFTED, DONE, DROPPED, REFUSED, WITHDRAWN = "drafted", "done", "dropped", "refused", "withdrawn"


def _facts(case: StandingCase) -> Iterator[Fact]:
    if case.last_trading_day:
        yield _("Ground"), DelistingGround(case.ground).label
        yield _("Last trading day"), case.last_trading_day
    else:
        yield _("Ground"), SuspensionGround(case.ground).label


def _decision(
    key: str,
    label: StrOrPromise,
    action: StrOrPromise,
    form: type[StepForm],
    service: Callable[..., object],
    *,
    guidance: StrOrPromise,
    sign: Callable[..., object] | None = None,
) -> Procedure[StandingCase]:
    """Takes effect when it is signed, or at once if there is no draft. The issuer sees only the notice."""
    stages = {DONE: Stage(_("Published"))}
    steps = {
        OPEN: Transition(
            label=action,
            done=_("Resolution drafted") if sign else _("Notice published"),
            by=Role.LISTING_OFFICER,
            target=DRAFTED if sign else DONE,
            form=form,
            service=service,
            guidance=guidance,
            offered=lambda case: False,  # reached from the listing desk's page
        )
    }
    if sign:
        stages |= {DRAFTED: Stage(_("Awaiting signature"), Role.SIGNATORY), DROPPED: Stage(_("Dropped"))}
        steps |= signing_steps(sign, signed={DRAFTED: DONE}, returned=DROPPED)
    readers = (Role.LISTING_OFFICER, Role.MARKET_SUPERVISOR, Role.SIGNATORY)
    return Procedure(
        key=key, label=label, model=StandingCase, readers=readers, facts=_facts, stages=stages, steps=steps
    )


BY_RESOLUTION = [
    _decision(
        "suspension",
        _("Suspension"),
        _("Propose a suspension"),
        forms.SuspensionForm,
        decisions.propose_suspension,
        sign=decisions.sign_suspension,
        guidance=_("Trading stops when the resolution is signed."),
    ),
    _decision(
        "lifting",
        _("Lifting of a suspension"),
        _("Propose to lift a suspension"),
        forms.LiftingForm,
        decisions.propose_lifting,
        sign=decisions.sign_lifting,
        guidance=_("Trading resumes on signing, unless another suspension lasts."),
    ),
    _decision(
        "delisting",
        _("Delisting"),
        _("Propose a delisting"),
        forms.DelistingForm,
        decisions.propose_delisting,
        sign=decisions.sign_delisting,
        guidance=_("The security leaves the list after its last trading day."),
    ),
]

AT_ONCE = [
    _decision(
        "suspension-order",
        _("Suspension on the authority's order"),
        _("Suspend on the authority's order"),
        forms.SuspensionOrderForm,
        decisions.suspend_on_order,
        guidance=_("Trading stops and the notice is published at once."),
    ),
    _decision(
        "lifting-order",
        _("Lifting on the authority's order"),
        _("Lift on the authority's order"),
        forms.LiftingOrderForm,
        decisions.lift_on_order,
        guidance=_("Trading resumes at once, unless another suspension lasts."),
    ),
    _decision(
        "delisting-notice",
        _("Delisting without a resolution"),
        _("Enter a last trading day"),
        forms.DelistingNoticeForm,
        decisions.delist_by_notice,
        guidance=_(
            "For a maturity, the end of a temporary distinction or the authority's order (XB II 13.9)."
        ),
    ),
]

REQUEST = Procedure(
    key=requests.KEY,
    label=_("Request for delisting"),
    model=StandingCase,
    readers=(Role.ISSUER, Role.LISTING_OFFICER, Role.SIGNATORY),
    facts=requests.request_facts,
    deadlines=requests.request_deadlines,
    stages={
        REVIEW: Stage(_("Under review"), Role.LISTING_OFFICER),
        GRANT_DRAFTED: Stage(_("Awaiting signature"), Role.SIGNATORY, shown_as=REVIEW),
        REFUSAL_DRAFTED: Stage(_("Awaiting signature"), Role.SIGNATORY, shown_as=REVIEW),
        DONE: Stage(_("Granted")),
        REFUSED: Stage(_("Refused")),
        WITHDRAWN: Stage(_("Withdrawn")),
    },
    steps={
        OPEN: Transition(
            label=_("Ask for delisting"),
            done=_("Delisting asked for"),
            by=Role.ISSUER,
            target=REVIEW,
            form=forms.RequestForm,
            service=requests.ask_for_delisting,
            guidance=_(
                "If your winding-up or liquidation has started, ask at once, for each series (XB II 13.5)."
            ),
        ),
        "draft-grant": Transition(
            label=_("Draft the delisting"),
            done=_("Delisting drafted"),
            by=Role.LISTING_OFFICER,
            sources=(REVIEW,),
            target=GRANT_DRAFTED,
            form=forms.GrantForm,
            service=requests.draft_grant,
            internal=True,
        ),
        "draft-refusal": Transition(
            label=_("Draft a refusal"),
            done=_("Refusal drafted"),
            by=Role.LISTING_OFFICER,
            sources=(REVIEW,),
            target=REFUSAL_DRAFTED,
            form=ReasonsForm,
            service=requests.draft_refusal,
            internal=True,
        ),
        **signing_steps(
            requests.sign, signed={GRANT_DRAFTED: DONE, REFUSAL_DRAFTED: REFUSED}, returned=REVIEW
        ),
        "withdraw": Transition(
            label=_("Withdraw the request"),
            done=_("Request withdrawn"),
            by=Role.ISSUER,
            sources=requests.PENDING,
            target=WITHDRAWN,
            form=NoteForm,
            service=requests.withdraw,
        ),
    },
)
