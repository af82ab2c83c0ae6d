"""The authority's notice ends negotiated deals in a security, until a resolution lifts it (XT 18.2)."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from django.db import transaction
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.calendar.models import current_calendar
from exchange.calendar.periods import ONE_DAY
from exchange.cases.deadlines import Deadline
from exchange.cases.forms import NoteForm, ReasonsForm
from exchange.cases.procedure import Procedure, Stage, Transition
from exchange.cases.steps import take_step
from exchange.errors import Conflict, Refused
from exchange.markets.market import Market
from exchange.markets.parameters import share_rules_on
from exchange.resolutions.services import draft_resolution, sign_drafts
from exchange.resolutions.steps import signing_steps
from exchange.web.formats import format_day
from exchange.web.forms import DayField
from listings.securities.models import Security
from trading.deals.checks import check_market
from trading.deals.fields import SecurityField, offer_securities
from trading.deals.models import DealDecision, DealSuspension, suspensions_in_force
from trading.journal.locks import lock_market
from trading.news.services import announce

SUSPEND, LIFT = "deal-suspension", "deal-resumption"
DRAFTED, RETURNED, SIGNED, DROPPED = "drafted", "returned", "signed", "dropped"
PROPOSE, REDRAFT, DROP = "propose", "redraft", "drop"

TITLES = {SUSPEND: _("Suspension of negotiated deals"), LIFT: _("Resumption of negotiated deals")}


@transaction.atomic
def propose_suspension(*, by: User, security: Security, notified_on: date, reasons: str) -> DealDecision:
    check_market(security)
    lock_market(security.market)
    if notified_on > clock.today():
        raise Refused(_("Give the day on which the notice came."), clause="XT 18.2", field="notified_on")
    if suspensions_in_force().filter(security=security).exists():
        raise Conflict(_("Negotiated deals in this security are already suspended."), field="security")
    return _propose(DealDecision(kind=SUSPEND, security=security, notified_on=notified_on), by, reasons)


@transaction.atomic
def propose_lifting(*, by: User, security: Security, reasons: str) -> DealDecision:
    lock_market(security.market)
    if not suspensions_in_force().filter(security=security).exists():
        raise Conflict(_("Negotiated deals in this security are not suspended."), field="security")
    return _propose(DealDecision(kind=LIFT, security=security), by, reasons)


@transaction.atomic
def redraft(case: DealDecision, *, by: User, reasons: str) -> None:
    _draft(case, REDRAFT, by, reasons)


def drop(case: DealDecision, *, by: User, note: str) -> None:
    take_step(case, DROP, by=by, note=note)


@transaction.atomic
def sign(case: DealDecision, *, by: User) -> None:
    lock_market(case.market)
    [resolution] = sign_drafts(case, by=by)
    if case.kind == SUSPEND:
        DealSuspension.objects.create(security=case.security, imposed_by=resolution)
    else:
        suspensions_in_force().filter(security=case.security).update(lifted_by=resolution)
    text = format_lazy(_("Resolution {number} takes effect at once (XT 18.2)."), number=resolution.number)
    announce(by=None, title=TITLES[case.kind], text=text, security=case.security)


def _propose(case: DealDecision, by: User, reasons: str) -> DealDecision:
    if DealDecision.objects.filter(security=case.security, state__in=[DRAFTED, RETURNED]).exists():
        raise Conflict(
            _("A resolution on this security's deals is already being prepared."), field="security"
        )
    case.market, case.title = case.security.market, f"{case.security.ticker} ({case.security.isin})"
    _draft(case, PROPOSE, by, reasons)
    return case


def _draft(case: DealDecision, step: str, by: User, reasons: str) -> None:
    take_step(case, step, by=by)
    template = "resolutions/deal_suspension.html"
    draft_resolution(case, by=by, title=TITLES[case.kind], template=template, reasons=reasons)


def _deadlines(case: DealDecision) -> Iterator[Deadline]:
    if case.notified_on is None or case.state not in (DRAFTED, RETURNED):
        return
    calendar, day = current_calendar(), case.notified_on
    count = share_rules_on(case.market, day).deal_suspension_days
    for _day in range(count):
        day = calendar.working_day_from(day + ONE_DAY)
    reasoning = _("%(count)d working days from the authority's notice of %(day)s")
    yield Deadline(
        task=_("Suspend negotiated deals"),
        day=day,
        reasoning=reasoning % {"count": count, "day": format_day(case.notified_on)},
        clause="XT 18.2",
    )


class SuspensionForm(ReasonsForm):
    security = SecurityField()
    notified_on = DayField(label=_("Day of the authority's notice"), initial=clock.today)

    field_order = ["security", "notified_on"]

    def prepare(self) -> None:
        offer_securities(self, Security.objects.filter(delisted=False).exclude(market=Market.XBOND))


class LiftingForm(ReasonsForm):
    security = SecurityField()

    field_order = ["security"]

    def prepare(self) -> None:
        offer_securities(self, [each.security for each in suspensions_in_force()])


_PROPOSAL = Transition(
    label=_("Suspend negotiated deals"),
    done=_("Resolution drafted"),
    by=Role.MARKET_SUPERVISOR,
    target=DRAFTED,
    form=SuspensionForm,
    service=propose_suspension,
    internal=True,
    guidance=_("Trading in the order book goes on. From the signing, no deal can be entered or confirmed."),
    offered=lambda case: False,  # it is rare, and starts from the list of deals
)

SUSPENSION = Procedure(
    key=SUSPEND,
    label=TITLES[SUSPEND],
    model=DealDecision,
    readers=(Role.MARKET_SUPERVISOR, Role.SIGNATORY, Role.SURVEILLANCE_OFFICER),
    facts=lambda case: [(_("Day of the authority's notice"), case.notified_on)] if case.notified_on else [],
    deadlines=_deadlines,
    stages={
        DRAFTED: Stage(_("Awaiting signature"), Role.SIGNATORY),
        RETURNED: Stage(_("Draft returned"), Role.MARKET_SUPERVISOR),
        SIGNED: Stage(_("Resolution signed")),
        DROPPED: Stage(_("Dropped")),
    },
    steps={
        PROPOSE: _PROPOSAL,
        **signing_steps(sign, signed={DRAFTED: SIGNED}, returned=RETURNED),
        REDRAFT: Transition(
            label=_("Draft it again"),
            done=_("Resolution drafted"),
            by=Role.MARKET_SUPERVISOR,
            sources=(RETURNED,),
            target=DRAFTED,
            form=ReasonsForm,
            service=redraft,
            internal=True,
        ),
        DROP: Transition(
            label=_("Drop the case"),
            done=_("Dropped"),
            by=Role.MARKET_SUPERVISOR,
            sources=(RETURNED,),
            target=DROPPED,
            form=NoteForm,
            service=drop,
            internal=True,
        ),
    },
)

_LIFTING = replace(
    _PROPOSAL, label=_("Resume negotiated deals"), form=LiftingForm, service=propose_lifting, guidance=""
)
RESUMPTION = replace(SUSPENSION, key=LIFT, label=TITLES[LIFT], steps={**SUSPENSION.steps, PROPOSE: _LIFTING})
