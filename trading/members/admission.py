"""The procedure that gives an investment firm the right to trade on a market."""

from django import forms
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.cases.forms import StepForm
from exchange.cases.procedure import Procedure, Stage, Transition
from exchange.cases.steps import take_step
from exchange.errors import Refused
from exchange.markets.market import Market
from exchange.resolutions.services import draft_resolution, sign_drafts
from exchange.resolutions.steps import signing_steps
from trading.members.models import Admission, Membership

DRAFTED, ADMITTED, DROPPED = "drafted", "admitted", "dropped"
PROPOSE = "propose"


@transaction.atomic
def propose_admission(*, by: User, firm: Firm, market: str, contract: str) -> Admission:
    if Admission.objects.filter(party=firm, market=market).exclude(state=DROPPED).exists():
        raise Refused(_("This firm is already admitted to this market, or about to be."), field="market")
    admission = Admission(market=market, party=firm, title=firm.name)
    take_step(admission, PROPOSE, by=by, note=contract)
    draft_resolution(admission, by=by, title=_("Trading right"), template="resolutions/admission.html")
    return admission


@transaction.atomic
def admit(admission: Admission, *, by: User) -> None:
    [resolution] = sign_drafts(admission, by=by)
    assert admission.party
    Membership.objects.create(firm=admission.party, market=admission.market, resolution=resolution)


class AdmissionForm(StepForm):
    firm = forms.ModelChoiceField(Firm.objects.filter(is_investment_firm=True), label=_("Investment firm"))
    market = forms.ChoiceField(label=_("Market"), choices=Market.choices)
    contract = forms.CharField(label=_("Its contract's number and date"), max_length=200)


ADMISSION = Procedure(
    key="admission",
    label=_("Admission of a member"),
    model=Admission,
    readers=(Role.FIRM_ADMINISTRATOR, Role.MARKET_SUPERVISOR, Role.SIGNATORY),
    facts=lambda admission: (),
    stages={
        DRAFTED: Stage(_("Awaiting signature"), Role.SIGNATORY),
        ADMITTED: Stage(_("Admitted")),
        DROPPED: Stage(_("Dropped")),
    },
    steps={
        PROPOSE: Transition(
            label=_("Admit a member"),
            done=_("Admission drafted"),
            by=Role.MARKET_SUPERVISOR,
            target=DRAFTED,
            form=AdmissionForm,
            service=propose_admission,
            internal=True,
            guidance=_("The firm needs a contract, and trading rights in the matching section (XB III 1.1)."),
        ),
        **signing_steps(admit, signed={DRAFTED: ADMITTED}, returned=DROPPED),
    },
)
