"""Sanctions on issuers (XB II 14 to 17), members and traders (XB III 3): one table, with three ladders."""

from dataclasses import replace

from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.cases.procedure import Procedure, Stage, Transition
from exchange.resolutions.steps import signing_steps
from surveillance.sanctions import decision_forms as terms
from surveillance.sanctions import effects, forms, notices, sections, steps
from surveillance.sanctions.deadlines import sanction_deadlines
from surveillance.sanctions.models import (
    ANSWERED_BY,
    DRAFTED,
    FINE_DRAFTED,
    LADDERS,
    OFFICER,
    Against,
    Measure,
    Sanction,
    State,
    Step,
)
from surveillance.sanctions.steps import drafting, notice


def _procedure(
    against: Against, label: StrOrPromise, opening: Transition, heavier: dict[str, Transition]
) -> Procedure[Sanction]:
    party = ANSWERED_BY[against]
    stages: dict[str, Stage] = {
        State.PROPOSED: Stage(_("Before notice"), OFFICER),
        State.NOTIFIED: Stage(_("Awaiting comments"), party, when_late=OFFICER),
        State.CONSIDERING: Stage(_("Under consideration"), OFFICER),
        **_awaiting(DRAFTED, _("Awaiting signature")),
        State.DECIDED: Stage(_("Decided")),
        State.DROPPED: Stage(_("Closed without a resolution")),
    }
    signed: dict[str, str] = dict.fromkeys(DRAFTED.values(), State.DECIDED)
    has_fines = Measure.FINE in LADDERS[against]
    if has_fines:
        signed |= dict.fromkeys(FINE_DRAFTED.values(), State.FINED)
        stages |= {
            **_awaiting(FINE_DRAFTED, _("Fine awaiting signature")),
            State.FINED: Stage(_("Fined, awaiting payment"), party, when_late=OFFICER),
            State.PAID: Stage(_("Fine paid")),
            State.REPLACED: Stage(_("Replaced by a new resolution")),
        }
    returned = {state: stage.shown_as for state, stage in stages.items() if stage.shown_as}
    table = {
        Step.NOTIFY: opening,
        **steps.TAKING_UP,
        **steps.answering(party),
        **drafting(Measure.WARNING, _("Draft a warning"), terms.DecisionForm),
        **heavier,
        **drafting(Measure.REVOCATION, _("Draft a revocation"), terms.DecisionForm),
        **signing_steps(effects.sign, signed=signed, returned=returned),
        **steps.EXAMINING,
        **steps.LETTING_GO,
        **(steps.FOLLOWING_A_FINE if has_fines else {}),
    }
    return Procedure(
        key=against.value,
        label=label,
        model=Sanction,
        readers=(party, OFFICER, Role.SIGNATORY),
        facts=sections.facts,
        sections=sections.sections,
        deadlines=sanction_deadlines,
        stages=stages,
        steps={
            key: replace(step, sources=tuple(state for state in step.sources if state in stages))
            for key, step in table.items()
        },
    )


def _awaiting(drafted: dict[str, str], label: StrOrPromise) -> dict[str, Stage]:
    return {state: Stage(label, Role.SIGNATORY, shown_as=origin) for origin, state in drafted.items()}


def _own_or_firms(user: User) -> QuerySet[Sanction]:
    """A trader's colleagues do not see the case."""
    return Sanction.objects.filter(Q(trader=user) | Q(party__in=user.firms_as(Role.FIRM_ADMINISTRATOR)))


FINING = drafting(Measure.FINE, _("Draft a fine"), terms.FineForm)

ISSUER_SANCTION = _procedure(
    Against.ISSUER,
    _("Breach by an issuer"),
    notice(
        label=_("Notify an issuer of a breach"), form=forms.IssuerNoticeForm, service=notices.notify_issuer
    ),
    {
        **FINING,
        **drafting(Measure.SUSPENSION, _("Draft a suspension"), terms.IssuerSuspensionForm),
        **drafting(
            Measure.SUSPENSION,
            _("Draft a suspension with a fine"),
            terms.SuspensionAndFineForm,
            with_fine=True,
        ),
        **drafting(Measure.DELISTING, _("Draft a delisting"), terms.DelistingForm),
    },
)
MEMBER_SANCTION = _procedure(
    Against.MEMBER,
    _("Breach by a member"),
    notice(
        label=_("Notify a member of a breach"),
        form=forms.MemberNoticeForm,
        service=notices.notify_member,
        offered=lambda case: False,  # the desk offers the start that serves all three
    ),
    {
        **FINING,
        **drafting(Measure.SUSPENSION, _("Draft a suspension"), terms.MemberSuspensionForm),
        **drafting(Measure.TERMINATION, _("Draft a termination"), terms.HeavierForm),
    },
)
TRADER_SANCTION = replace(
    _procedure(
        Against.TRADER,
        _("Breach by a trader"),
        replace(MEMBER_SANCTION.opening, label=_("Notify a trader of a breach"), form=forms.TraderNoticeForm),
        drafting(Measure.BAN, _("Draft a ban"), terms.BanForm),
    ),
    readers=(Role.TRADER, *MEMBER_SANCTION.readers),
    within_firm=_own_or_firms,
)
