"""The procedure that changes a rule value by resolution (XB VI 2)."""

from collections.abc import Iterator
from datetime import date

from django import forms
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.calendar.models import current_calendar
from exchange.cases.deadlines import Deadline
from exchange.cases.forms import ReasonsForm
from exchange.cases.procedure import Fact, Procedure, Stage, Transition
from exchange.cases.steps import take_step
from exchange.errors import Refused
from exchange.markets.market import Market
from exchange.markets.models import ParameterChange
from exchange.markets.parameters import Value, changes, parameters_of, rules_on, with_value
from exchange.resolutions.services import draft_resolution, sign_drafts
from exchange.resolutions.steps import signing_steps
from exchange.web.formats import format_day
from exchange.web.forms import DayField

DRAFTED, ADOPTED, DROPPED = "drafted", "adopted", "dropped"
PROPOSE = "propose"


@transaction.atomic
def propose_change(
    *, by: User, market: str, name: str, value: str, effective_from: date, reasons: str
) -> ParameterChange:
    if name not in parameters_of(market):
        raise Refused(_("This market has no such parameter."), field="name")
    parameter = parameters_of(market)[name].metadata
    change = ParameterChange(
        market=market, title=str(parameter["label"]), name=name, value=value, effective_from=effective_from
    )
    _check(change)
    changed = {"name": name, "value": value, "effective_from": effective_from}
    take_step(change, PROPOSE, by=by, note=reasons, changes=changed)
    draft_resolution(
        change,
        by=by,
        title=_("Change of a parameter"),
        template="resolutions/parameter_change.html",
        subject=parameter["label"],
        parameter=parameter,
        value=new_value(change),
        reasons=reasons,
    )
    return change


@transaction.atomic
def adopt_change(change: ParameterChange, *, by: User) -> None:
    _check(change)
    [change.resolution] = sign_drafts(change, by=by)
    change.save()


def new_value(change: ParameterChange) -> Value:
    rules = with_value(rules_on(change.market, change.effective_from), change.name, change.value)
    value: Value = getattr(rules, change.name)
    return value


def _check(change: ParameterChange) -> None:
    earliest = current_calendar().add_trading_days(clock.today(), 1)
    if change.effective_from < earliest:
        raise Refused(
            _("A change published today takes effect on %s at the earliest.") % format_day(earliest),
            clause="XB VI 2",
            field="effective_from",
        )
    later = changes(change.market).filter(effective_from__gt=change.effective_from)
    for day in [change.effective_from, *later.values_list("effective_from", flat=True)]:
        if day > change.effective_from and later.filter(name=change.name, effective_from__lte=day).exists():
            break
        if fault := with_value(rules_on(change.market, day), change.name, change.value).inconsistency():
            raise Refused(fault, field="value")


def _facts(change: ParameterChange) -> Iterator[Fact]:
    yield _("Parameter"), parameters_of(change.market)[change.name].metadata["label"]
    yield _("New value"), new_value(change)
    yield _("In force from"), change.effective_from


def _deadlines(change: ParameterChange) -> Iterator[Deadline]:
    if change.state == DRAFTED:
        yield Deadline(
            task=_("Sign and publish the change"),
            day=current_calendar().add_trading_days(change.effective_from, -1),
            reasoning=_("The trading day before it takes effect on %s") % format_day(change.effective_from),
            clause="XB VI 2",
        )


class ProposalForm(ReasonsForm):
    market = forms.ChoiceField(label=_("Market"), choices=Market.choices)
    name = forms.ChoiceField(
        label=_("Parameter"),
        choices=list(
            {
                name: field.metadata["label"] for m in Market for name, field in parameters_of(m).items()
            }.items()
        ),
    )
    value = forms.CharField(
        label=_("New value"),
        max_length=50,
        help_text=_("A time such as 08:30, or a whole number. A period keeps its unit."),
    )
    effective_from = DayField(label=_("In force from"))

    field_order = ["market", "name", "value", "effective_from"]


PARAMETER_CHANGE = Procedure(
    key="parameter-change",
    label=_("Change of a parameter"),
    model=ParameterChange,
    readers=(Role.MARKET_SUPERVISOR, Role.SIGNATORY),
    facts=_facts,
    deadlines=_deadlines,
    stages={
        DRAFTED: Stage(_("Awaiting signature"), Role.SIGNATORY),
        ADOPTED: Stage(_("Adopted")),
        DROPPED: Stage(_("Dropped")),
    },
    steps={
        PROPOSE: Transition(
            label=_("Propose a parameter change"),
            done=_("Change drafted"),
            by=Role.MARKET_SUPERVISOR,
            target=DRAFTED,
            form=ProposalForm,
            service=propose_change,
            internal=True,
        ),
        **signing_steps(adopt_change, signed={DRAFTED: ADOPTED}, returned=DROPPED),
    },
)
