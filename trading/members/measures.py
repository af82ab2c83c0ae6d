"""The procedures by which staff suspend a trading right, lift a suspension, and end a right.

Each bites when it is signed, and no sooner: the rules know only a resolution (XB III 1.5).
"""

from collections.abc import Callable, Iterator, Sequence
from datetime import date

from django import forms
from django.db import transaction
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.cases.forms import ReasonsForm, StepForm
from exchange.cases.procedure import Fact, Procedure, Stage, Transition
from exchange.cases.steps import take_step
from exchange.errors import Conflict, Refused
from exchange.markets.market import Market
from exchange.resolutions.services import draft_resolution, sign_drafts
from exchange.resolutions.steps import signing_steps
from exchange.web.forms import DayField
from trading.members import standing
from trading.members.admission import READERS
from trading.members.models import Ground, Membership, RightCase, RightSuspension

DRAFTED, SIGNED, DROPPED = "drafted", "signed", "dropped"
PROPOSE = "propose"

TO_END = [Ground.SECTION_ENDED, Ground.SANCTION]
TO_SUSPEND = [ground for ground in Ground if ground not in (Ground.SECTION_ENDED, Ground.NOTICE)]
NOT_IN_THE_RULES: dict[str, tuple[tuple[Ground, ...], str]] = {
    Market.XBOND: ((Ground.CLEARER_ASKED, Ground.CLEARING_ENDED), "XB III 1.2"),
    Market.XTEND: ((), "XT 1.2"),
    Market.BETA: ((Ground.COLLATERAL,), "BT 7.2"),
}


@transaction.atomic
def propose_suspension(
    *, by: User, membership: Membership, ground: str, last_day: date | None, reasons: str
) -> RightCase:
    unknown, clause = NOT_IN_THE_RULES[membership.market]
    if ground in unknown:
        raise Refused(_("The rules of this market do not know this ground."), clause=clause, field="ground")
    standing.check_not_past(last_day)
    if ground == Ground.SANCTION:
        standing.check_length_of_sanction(membership, last_day)
    case = new_case(SUSPENSION.key, membership, ground, last_day=last_day)
    return _draft(case, by, SUSPENSION.label, "resolutions/member_suspension.html", reasons)


@transaction.atomic
def propose_lifting(*, by: User, suspension: RightSuspension, reasons: str) -> RightCase:
    case = new_case(LIFTING.key, suspension.membership, suspension.ground, lifts=suspension)
    return _draft(case, by, LIFTING.label, "resolutions/member_lifting.html", reasons)


@transaction.atomic
def propose_termination(*, by: User, membership: Membership, ground: str, reasons: str) -> RightCase:
    case = new_case(TERMINATION.key, membership, ground)
    return _draft(case, by, TERMINATION.label, "resolutions/member_termination.html", reasons)


def new_case(kind: str, membership: Membership, ground: str, **more: object) -> RightCase:
    right = standing.still_current(membership)
    about = {"membership": right, "granted_by": right.resolution, "ground": ground, **more}
    return RightCase(kind=kind, market=right.market, party=right.firm, title=right.firm.name, **about)


def _right_concerned(case: RightCase) -> Membership:
    right = standing.still_current(case.membership)
    if right.resolution_id != case.granted_by_id:
        reason = _("The trading right has ended since this was drafted, and the firm now holds a new one.")
        raise Conflict(reason, clause="XB III 1.4")
    return right


def _draft(case: RightCase, by: User, title: StrOrPromise, template: str, reasons: str) -> RightCase:
    same = RightCase.objects.filter(granted_by=case.granted_by, ground=case.ground, lifts=case.lifts)
    if waiting := same.filter(kind=case.kind, state=DRAFTED).first():
        raise Refused(
            _("This is already awaiting signature, in case %(case)s.") % {"case": waiting.reference}
        )
    take_step(case, PROPOSE, by=by)
    draft_resolution(case, by=by, title=title, template=template, reasons=reasons)
    return case


@transaction.atomic
def suspend(case: RightCase, *, by: User) -> None:
    [resolution] = sign_drafts(case, by=by)
    standing.suspend_member(
        _right_concerned(case), resolution=resolution, last_day=case.last_day, ground=case.ground
    )


@transaction.atomic
def lift(case: RightCase, *, by: User) -> None:
    [resolution] = sign_drafts(case, by=by)
    assert case.lifts
    standing.lift_suspension(case.lifts, resolution=resolution)


@transaction.atomic
def terminate(case: RightCase, *, by: User) -> None:
    [resolution] = sign_drafts(case, by=by)
    standing.end_right(_right_concerned(case), resolution=resolution, ground=case.ground)


def _ground_field(grounds: Sequence[Ground]) -> forms.ChoiceField:
    return forms.ChoiceField(label=_("Ground"), choices=[(each.value, each.label) for each in grounds])


class MembershipForm(StepForm):
    membership = forms.ModelChoiceField(Membership.objects.none(), label=_("Member and market"))

    def prepare(self) -> None:
        rights = Membership.objects.current().select_related("firm").order_by("firm__name", "market")
        if not self.user.is_staff:
            rights = rights.filter(firm__in=self.user.firms_as(Role.FIRM_ADMINISTRATOR))
        self.limit_choices("membership", rights)


class SuspensionForm(MembershipForm, ReasonsForm):
    ground = _ground_field(TO_SUSPEND)
    last_day = DayField(
        label=_("Last day"), required=False, help_text=_("Leave it empty to suspend until it is lifted.")
    )

    field_order = ["membership", "ground", "last_day"]


class TerminationForm(MembershipForm, ReasonsForm):
    ground = _ground_field(TO_END)

    field_order = ["membership", "ground"]


class LiftingForm(ReasonsForm):
    suspension = forms.ModelChoiceField(RightSuspension.objects.none(), label=_("Suspension"))

    field_order = ["suspension"]

    def prepare(self) -> None:
        running = RightSuspension.objects.filter(ended_at=None)
        self.limit_choices("suspension", running.select_related("membership__firm", "resolution"))


def facts(case: RightCase) -> Iterator[Fact]:
    yield _("Ground"), case.get_ground_display()
    if case.last_day:
        yield _("Last day"), case.last_day


def _measure(
    key: str,
    label: StrOrPromise,
    *,
    opening: StrOrPromise,
    guidance: StrOrPromise,
    form: type[StepForm],
    propose: Callable[..., RightCase],
    sign: Callable[..., None],
) -> Procedure[RightCase]:
    return Procedure(
        key=key,
        label=label,
        model=RightCase,
        readers=(*READERS, Role.SURVEILLANCE_OFFICER),
        facts=facts,
        stages={
            DRAFTED: Stage(_("Awaiting signature"), Role.SIGNATORY),
            SIGNED: Stage(_("Signed")),
            DROPPED: Stage(_("Dropped")),
        },
        steps={
            PROPOSE: Transition(
                label=opening,
                done=_("Resolution drafted"),
                by=Role.MARKET_SUPERVISOR,
                target=DRAFTED,
                form=form,
                service=propose,
                internal=True,
                guidance=guidance,
                offered=lambda case: False,  # reached from the list of members
            ),
            **signing_steps(sign, signed={DRAFTED: SIGNED}, returned=DROPPED),
        },
    )


SUSPENSION: Procedure[RightCase] = _measure(
    "member-suspension",
    _("Suspension of a trading right"),
    opening=_("Suspend a member"),
    guidance=_("It takes effect on signing, and the member's open orders are then deleted (XB III 1.2)."),
    form=SuspensionForm,
    propose=propose_suspension,
    sign=suspend,
)
LIFTING: Procedure[RightCase] = _measure(
    "member-lifting",
    _("Lifting of a member's suspension"),
    opening=_("Lift a member's suspension"),
    guidance=_("The member trades again on signing, unless another suspension is still running."),
    form=LiftingForm,
    propose=propose_lifting,
    sign=lift,
)
TERMINATION: Procedure[RightCase] = _measure(
    "member-termination",
    _("Termination of a trading right"),
    opening=_("End a trading right"),
    guidance=_("The right and the contract end on signing. Only a new admission undoes it (XB III 1.4)."),
    form=TerminationForm,
    propose=propose_termination,
    sign=terminate,
)
