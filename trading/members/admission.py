"""The procedures that give an investment firm the right to trade on a market."""

from django import forms
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.cases.forms import ReasonsForm, StepForm
from exchange.cases.procedure import Procedure, Stage, Transition
from exchange.cases.steps import take_step
from exchange.errors import Refused
from exchange.markets.market import Market
from exchange.resolutions.services import draft_resolution, sign_drafts
from exchange.resolutions.steps import signing_steps
from exchange.web.forms import LineField
from trading.members.models import Admission, Membership, administered_by
from trading.members.standing import grant_right

APPLIED, DRAFTED, REFUSAL_DRAFTED = "applied", "drafted", "refusal-drafted"
ADMITTED, REFUSED, DROPPED = "admitted", "refused", "dropped"
OPEN = (APPLIED, DRAFTED, REFUSAL_DRAFTED)
APPLY, PROPOSE, DRAFT_REFUSAL, WITHDRAW = "apply", "propose", "draft-refusal", "withdraw"
READERS = (Role.FIRM_ADMINISTRATOR, Role.MARKET_SUPERVISOR, Role.SIGNATORY)


@transaction.atomic
def propose_admission(*, by: User, firm: Firm, market: str, contract: str) -> Admission:
    admission = _new(ADMISSION.key, firm, market)
    draft_admission(admission, by=by, contract=contract)
    return admission


@transaction.atomic
def apply(*, by: User, firm: Firm, market: str, section_right: str) -> Admission:
    admission = _new(APPLICATION.key, firm, market)
    take_step(admission, APPLY, by=by, note=section_right)
    return admission


def _new(kind: str, firm: Firm, market: str) -> Admission:
    Firm.objects.select_for_update(no_key=True).get(pk=firm.pk)  # two at once take turns here
    if (
        Membership.objects.current().filter(firm=firm, market=market).exists()
        or Admission.objects.filter(party=firm, market=market, state__in=OPEN).exists()
    ):
        raise Refused(_("This firm is already admitted to this market, or about to be."), field="market")
    return Admission(kind=kind, market=market, party=firm, title=firm.name)


@transaction.atomic
def draft_admission(admission: Admission, *, by: User, contract: str) -> None:
    take_step(admission, PROPOSE, by=by, note=contract)
    draft_resolution(admission, by=by, title=_("Trading right"), template="resolutions/admission.html")


@transaction.atomic
def draft_refusal(admission: Admission, *, by: User, reasons: str) -> None:
    take_step(admission, DRAFT_REFUSAL, by=by)
    title, template = _("Refusal of a trading right"), "resolutions/admission_refusal.html"
    draft_resolution(admission, by=by, title=title, template=template, reasons=reasons)


@transaction.atomic
def withdraw(admission: Admission, *, by: User) -> None:
    take_step(admission, WITHDRAW, by=by)
    admission.drafts.all().delete()


@transaction.atomic
def admit(admission: Admission, *, by: User) -> None:
    [resolution] = sign_drafts(admission, by=by)
    assert admission.party
    if admission.state == ADMITTED:
        grant_right(admission.party, resolution=resolution)


class ContractForm(StepForm):
    contract = LineField(label=_("Its contract's number and date"), max_length=200)


class FirmAndMarketForm(StepForm):
    firm = forms.ModelChoiceField(Firm.objects.filter(is_investment_firm=True), label=_("Investment firm"))
    market = forms.ChoiceField(label=_("Market"), choices=Market.choices)


class AdmissionForm(ContractForm, FirmAndMarketForm):
    pass


class ApplicationForm(FirmAndMarketForm):
    section_right = LineField(
        label=_("Your trading right in the exchange's section"),
        help_text=_("Name the resolution that granted it: debt for XBond, equity for the others."),
        max_length=200,
    )

    def prepare(self) -> None:
        self.limit_choices("firm", administered_by(self.user))


CONDITIONS = _("The firm needs a contract, and trading rights in the matching section (XB III 1.1).")

ADMISSION: Procedure[Admission] = Procedure(
    key="admission",
    label=_("Admission of a member"),
    model=Admission,
    readers=READERS,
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
            guidance=CONDITIONS,
        ),
        **signing_steps(admit, signed={DRAFTED: ADMITTED}, returned=DROPPED),
    },
)

APPLICATION: Procedure[Admission] = Procedure(
    key="member-application",
    label=_("Application for a trading right"),
    model=Admission,
    readers=READERS,
    facts=lambda admission: (),
    stages={
        APPLIED: Stage(_("Under review"), Role.MARKET_SUPERVISOR),
        DRAFTED: Stage(_("Awaiting signature"), Role.SIGNATORY, shown_as=APPLIED),
        REFUSAL_DRAFTED: Stage(_("Refusal awaiting signature"), Role.SIGNATORY, shown_as=APPLIED),
        ADMITTED: Stage(_("Admitted")),
        REFUSED: Stage(_("Refused")),
        DROPPED: Stage(_("Withdrawn")),
    },
    steps={
        APPLY: Transition(
            label=_("Apply for a trading right"),
            done=_("Application filed"),
            by=Role.FIRM_ADMINISTRATOR,
            target=APPLIED,
            form=ApplicationForm,
            service=apply,
            guidance=CONDITIONS,
            offered=lambda case: False,  # reached from the member's page
        ),
        PROPOSE: Transition(
            label=_("Draft the admission"),
            done=_("Admission drafted"),
            by=Role.MARKET_SUPERVISOR,
            sources=(APPLIED,),
            target=DRAFTED,
            form=ContractForm,
            service=draft_admission,
            internal=True,
            guidance=CONDITIONS,
        ),
        DRAFT_REFUSAL: Transition(
            label=_("Draft a refusal"),
            done=_("Refusal drafted"),
            by=Role.MARKET_SUPERVISOR,
            sources=(APPLIED,),
            target=REFUSAL_DRAFTED,
            form=ReasonsForm,
            service=draft_refusal,
            internal=True,
        ),
        WITHDRAW: Transition(
            label=_("Withdraw the application"),
            done=_("Application withdrawn"),
            by=Role.FIRM_ADMINISTRATOR,
            sources=OPEN,
            target=DROPPED,
            service=withdraw,
        ),
        **signing_steps(admit, signed={DRAFTED: ADMITTED, REFUSAL_DRAFTED: REFUSED}, returned=APPLIED),
    },
)
