from django.utils.translation import gettext_lazy as _

from exchange.accounts.roles import Role
from exchange.cases.forms import NoteForm, ReasonsForm
from exchange.cases.procedure import Fact, Procedure, Stage, Transition
from exchange.resolutions.steps import signing_steps
from listings.securities.edits import Edit
from listings.securities.models import labelled
from listings.shares import forms, services
from listings.shares.models import ShareListing
from listings.shares.services import DRAFTED, REFUSAL_DRAFTED, REVIEW

LISTED, REFUSED, DROPPED, WITHDRAWN = "listed", "refused", "dropped", "withdrawn"


def _facts(listing: ShareListing) -> list[Fact]:
    """Not the ticker or the trading terms, which would show the member a draft."""
    terms = Edit.load(listing.edit).new
    return labelled({name: terms.get(name) for name in ("isin", "currency", "home_market")})


BETA_REQUEST = Procedure(
    key=services.BETA_KEY,
    label=_("Request for a BÉTa share"),
    model=ShareListing,
    readers=(Role.TRADER, Role.LISTING_OFFICER, Role.SIGNATORY),
    facts=_facts,
    stages={
        REVIEW: Stage(_("Under review"), Role.LISTING_OFFICER),
        DRAFTED: Stage(_("Awaiting signature"), Role.SIGNATORY, shown_as=REVIEW),
        REFUSAL_DRAFTED: Stage(_("Awaiting signature"), Role.SIGNATORY, shown_as=REVIEW),
        LISTED: Stage(_("Listed")),
        REFUSED: Stage(_("Refused")),
        WITHDRAWN: Stage(_("Withdrawn")),
    },
    steps={
        "ask": Transition(
            label=_("Ask for a BÉTa share"),
            done=_("Share asked for"),
            by=Role.TRADER,
            target=REVIEW,
            form=forms.BetaRequestForm,
            service=services.ask_for_beta_share,
            guidance=_(
                "The share must trade on a regulated market in the EEA, and KELER must accept it. "
                "The operator decides freely, and answers in writing (BT 4.2)."
            ),
        ),
        "draft-listing": Transition(
            label=_("Draft the registration"),
            done=_("Registration drafted"),
            by=Role.LISTING_OFFICER,
            sources=(REVIEW,),
            target=DRAFTED,
            form=forms.BetaApprovalForm,
            service=services.draft_beta_listing,
            internal=True,
        ),
        "draft-refusal": Transition(
            label=_("Draft a refusal"),
            done=_("Refusal drafted"),
            by=Role.LISTING_OFFICER,
            sources=(REVIEW,),
            target=REFUSAL_DRAFTED,
            form=ReasonsForm,
            service=services.draft_refusal,
            internal=True,
        ),
        **signing_steps(services.sign, signed={DRAFTED: LISTED, REFUSAL_DRAFTED: REFUSED}, returned=REVIEW),
        "withdraw": Transition(
            label=_("Withdraw the request"),
            done=_("Request withdrawn"),
            by=Role.TRADER,
            sources=services.PENDING,
            target=WITHDRAWN,
            form=NoteForm,
            service=services.withdraw,
        ),
    },
)

XTEND_LISTING = Procedure(
    key=services.XTEND_KEY,
    label=_("Listing of an Xtend share"),
    model=ShareListing,
    readers=(Role.ISSUER, Role.LISTING_OFFICER, Role.SIGNATORY),
    facts=_facts,
    stages={
        DRAFTED: Stage(_("Awaiting signature"), Role.SIGNATORY),
        LISTED: Stage(_("Listed")),
        DROPPED: Stage(_("Dropped")),
    },
    steps={
        "propose": Transition(
            label=_("List an Xtend share"),
            done=_("Registration drafted"),
            by=Role.LISTING_OFFICER,
            target=DRAFTED,
            form=forms.XtendForm,
            service=services.propose_xtend_share,
            internal=True,
            guidance=_("The share is registered on the day that the resolution is signed."),
        ),
        **signing_steps(services.sign, signed={DRAFTED: LISTED}, returned=DROPPED),
    },
)
