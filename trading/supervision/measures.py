"""The resolution for an action that has already taken effect (XB III 5.1.3, 15.3.8, 19.5)."""

from collections.abc import Iterator

from django import forms
from django.db import transaction
from django.utils import translation
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts import firms
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.calendar.models import current_calendar
from exchange.cases.deadlines import Deadline
from exchange.cases.forms import NoteForm, ReasonsForm
from exchange.cases.procedure import Fact, Procedure, Stage, Transition
from exchange.cases.steps import take_step
from exchange.errors import Conflict, Refused
from exchange.resolutions.services import draft_resolution, sign_drafts
from exchange.resolutions.steps import signing_steps
from exchange.web.desk import ROWS
from exchange.web.formats import format_day, format_moment
from trading.journal.models import JournalEntry
from trading.supervision import clauses
from trading.supervision.deeds import Deed, staff_entries
from trading.supervision.models import Measure

UNDRAFTED, DRAFTED, SIGNED, WITHDRAWN = "undrafted", "drafted", "signed", "withdrawn"
PROPOSE, DRAFT, WITHDRAW = "propose", "draft", "withdraw"


@transaction.atomic
def open_measure(entry: JournalEntry) -> None:
    """The system takes the step, since whoever acted may have lost the role by now."""
    assert entry.trader
    measure = _measure(entry)
    measure.kind, measure.opened_by, measure.state = MEASURE.key, entry.trader, UNDRAFTED
    measure.save()
    take_step(measure, DRAFT, by=None)
    _word(measure, by=entry.trader, reasons=entry.reason)


@transaction.atomic
def propose(*, by: User, entry: JournalEntry, reasons: str) -> Measure:
    """The operator may decide by resolution where it need not (XB I 10.1)."""
    if Measure.objects.filter(entry=entry).exists():
        raise Conflict(_("This action has its case already."), field="entry")
    measure = _measure(entry)
    take_step(measure, PROPOSE, by=by)
    _word(measure, by=by, reasons=reasons)
    return measure


@transaction.atomic
def redraft(measure: Measure, *, by: User, reasons: str) -> None:
    take_step(measure, DRAFT, by=by)
    _word(measure, by=by, reasons=reasons)


@transaction.atomic
def withdraw(measure: Measure, *, by: User, note: str) -> None:
    deed = Deed(measure.entry)
    if deed.halt_still_holds():
        message = _("A halt cannot go on without a resolution. Resume trading first, or draft it again.")
        raise Refused(message, clause=deed.resolution_clause)
    take_step(measure, WITHDRAW, by=by, note=note)


def _measure(entry: JournalEntry) -> Measure:
    with translation.override(firms.operator().language):
        return Measure(market=entry.market, entry=entry, title=Deed(entry).title())


def _word(measure: Measure, *, by: User, reasons: str) -> None:
    deed = Deed(measure.entry)
    draft_resolution(
        measure,
        by=by,
        title=_("Market supervision"),
        subject=lazy(deed.title, str)(),
        template="resolutions/measure.html",
        delay=deed.publication_delay,
        deed=deed,
        clause=deed.resolution_clause or clauses.ANY_QUESTION,
        reasons=reasons,
    )


def _facts(measure: Measure) -> Iterator[Fact]:
    deed = Deed(measure.entry)
    yield _("Measure"), deed.sentence()
    yield _("Took effect"), deed.time
    yield _("Taken by"), str(measure.entry.trader)
    yield _("Reason"), measure.entry.reason
    if deed.halt_still_holds():
        yield _("Still in force"), True


def _deadlines(measure: Measure) -> Iterator[Deadline]:
    if measure.state in (UNDRAFTED, DRAFTED):
        deed = Deed(measure.entry)
        yield Deadline(
            task=_("Decide on the measure"),
            day=current_calendar().add_trading_days(clock.day_of(deed.time), 1),
            reasoning=_("The trading day after the measure of %(day)s") % {"day": format_day(deed.time)},
            clause=deed.resolution_clause or clauses.ANY_QUESTION,
        )


class EntryField(forms.ModelChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, obj: JournalEntry) -> str:
        deed = Deed(obj)
        return f"{format_moment(deed.time)} · {deed.title()}"


class ProposalForm(ReasonsForm):
    entry = EntryField(
        JournalEntry.objects.none(), label=_("Action"), help_text=_("One of the console's latest actions.")
    )

    field_order = ["entry"]

    def prepare(self) -> None:
        latest = map(Deed, staff_entries().filter(measure=None).order_by("-pk")[:ROWS])
        carried_out = [deed.entry.pk for deed in latest if not deed.rejected]
        self.limit_choices("entry", JournalEntry.objects.filter(pk__in=carried_out).order_by("-pk"))


MEASURE: Procedure[Measure] = Procedure(
    key="measure",
    label=_("Supervisory measure"),
    model=Measure,
    readers=(Role.MARKET_SUPERVISOR, Role.SIGNATORY, Role.SURVEILLANCE_OFFICER),
    facts=_facts,
    deadlines=_deadlines,
    takes_messages=False,
    stages={
        DRAFTED: Stage(_("Awaiting signature"), Role.SIGNATORY, when_late=Role.MARKET_SUPERVISOR),
        UNDRAFTED: Stage(_("Returned unsigned"), Role.MARKET_SUPERVISOR),
        SIGNED: Stage(_("Signed")),
        WITHDRAWN: Stage(_("Closed without a resolution")),
    },
    steps={
        PROPOSE: Transition(
            label=_("Put an action in a resolution"),
            done=_("Resolution drafted"),
            by=Role.MARKET_SUPERVISOR,
            target=DRAFTED,
            form=ProposalForm,
            service=propose,
            guidance=_("Where the rules want a resolution, it is drafted for you. This is for the rest."),
            offered=lambda case: False,  # the console links to it
        ),
        DRAFT: Transition(
            label=_("Draft it again"),
            done=_("Resolution drafted"),
            by=Role.MARKET_SUPERVISOR,
            sources=(UNDRAFTED,),
            target=DRAFTED,
            form=ReasonsForm,
            service=redraft,
            automatic=True,
        ),
        WITHDRAW: Transition(
            label=_("Close without a resolution"),
            done=_("Closed without a resolution"),
            by=Role.MARKET_SUPERVISOR,
            sources=(UNDRAFTED,),
            target=WITHDRAWN,
            form=NoteForm,
            service=withdraw,
            guidance=_("End a halt first. Trades that were made stand, and deleted orders do not come back."),
        ),
        **signing_steps(sign_drafts, signed={DRAFTED: SIGNED}, returned=UNDRAFTED),
    },
)
