"""The operator orders a supplement, after hearing the issuer (XB II 4.10)."""

from collections.abc import Iterator
from datetime import date
from enum import StrEnum
from typing import Any

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.calendar.models import current_calendar
from exchange.cases.deadlines import Deadline
from exchange.cases.forms import NoteForm, ReasonsForm, StepForm
from exchange.cases.procedure import Fact, Procedure, Stage, Transition
from exchange.cases.steps import take_step
from exchange.errors import Refused
from exchange.markets.parameters import bond_rules_on
from exchange.resolutions.services import draft_resolution, sign_drafts
from exchange.resolutions.steps import signing_steps
from exchange.web.formats import format_day
from exchange.web.forms import DayField, LongTextField
from listings.documents import issuer_steps, queries
from listings.documents.fields import DocumentField, offer_documents
from listings.documents.forms import OrderedSupplementForm
from listings.documents.models import InformationDocument, SupplementOrder
from listings.securities.models import Kind


class State(StrEnum):
    HEARING = "hearing"
    HEARD = "heard"
    DRAFTED = "drafted"
    UNHEARD_DRAFTED = "unheard-drafted"
    ORDERED = "ordered"
    FILED = "filed"
    DROPPED = "dropped"


class Step(StrEnum):
    HEAR = "hear"
    COMMENT = "comment"
    DRAFT_ORDER = "draft-order"
    FILE_SUPPLEMENT = "file-supplement"
    DROP = "drop"


class HearingForm(StepForm):
    concerns = DocumentField(label=_("Document to supplement"))
    due = DayField(label=_("Comment by"))
    facts = LongTextField(
        label=_("The new fact or circumstance"), help_text=_("The issuer gets this text word for word.")
    )

    def prepare(self) -> None:
        offer_documents(self.fields["concerns"], queries.approved_documents().filter(security_type=Kind.BOND))
        today = clock.today()
        self.initial = {"due": bond_rules_on(today).answer_period.end(today, current_calendar())}


class OrderForm(ReasonsForm):
    due = DayField(label=_("File the supplement by"))


@transaction.atomic
def hear(*, by: User, concerns: InformationDocument, facts: str, due: date) -> SupplementOrder:
    order = SupplementOrder(
        market=concerns.market, party=concerns.party, title=concerns.title, concerns=concerns
    )
    take_step(order, Step.HEAR, by=by, note=facts, due=_future_day(due))
    return order


@transaction.atomic
def comment(order: SupplementOrder, *, by: User, note: str) -> None:
    take_step(order, Step.COMMENT, by=by, note=note)
    order.drafts.all().delete()  # it was written without these comments


@transaction.atomic
def draft_order(order: SupplementOrder, *, by: User, reasons: str, due: date) -> None:
    if order.state == State.HEARING and not (deadline := _hearing_deadline(order)).has_passed:
        raise Refused(
            _("The issuer has until %s to comment.") % format_day(deadline.day), clause="XB II 4.10"
        )
    order.supplement_due = _future_day(due)
    take_step(order, Step.DRAFT_ORDER, by=by)
    draft_resolution(
        order,
        by=by,
        title=_("Order to file a supplement"),
        template="resolutions/supplement_order.html",
        confidential=order.concerns.published_at is None,  # it must not give an unpublished document away
        reasons=reasons,
    )


def sign(order: SupplementOrder, *, by: User) -> None:
    assert order.supplement_due
    _future_day(order.supplement_due)  # the draft may have lain for days
    sign_drafts(order, by=by)


@transaction.atomic
def file_supplement(order: SupplementOrder, *, by: User, **supplement: Any) -> None:
    order.supplement = issuer_steps.file_supplement(by=by, amends=order.concerns, **supplement)
    take_step(order, Step.FILE_SUPPLEMENT, by=by, note=str(order.supplement))


def drop(order: SupplementOrder, *, by: User, note: str) -> None:
    take_step(order, Step.DROP, by=by, note=note)


def _future_day(due: date) -> date:
    if due <= clock.today():
        raise Refused(_("The issuer's deadline must be after today."), clause="XB II 4.10", field="due")
    return current_calendar().working_day_from(due)


def _hearing_deadline(order: SupplementOrder) -> Deadline:
    notice = order.last(Step.HEAR)
    assert notice.due
    reasoning = _("Set by the notice of %s") % format_day(notice.day)
    return Deadline(
        task=_("Comment on the need for a supplement"),
        day=notice.due,
        reasoning=reasoning,
        clause="XB II 4.10",
    )


def _deadlines(order: SupplementOrder) -> Iterator[Deadline]:
    if order.state in (State.HEARING, State.UNHEARD_DRAFTED):
        yield _hearing_deadline(order)
    elif order.state == State.ORDERED and order.supplement_due:
        yield Deadline(
            task=_("File the supplement"),
            day=order.supplement_due,
            reasoning=str(_("Set by the order")),
            clause="XB II 4.10",
        )


def _facts(order: SupplementOrder) -> Iterator[Fact]:
    yield _("Document"), order.concerns.reference
    if order.supplement:
        yield _("Supplement"), order.supplement.reference


SUPPLEMENT_ORDER = Procedure(
    key="supplement-order",
    label=_("Order to file a supplement"),
    model=SupplementOrder,
    readers=(Role.ISSUER, Role.LISTING_OFFICER, Role.SIGNATORY),
    facts=_facts,
    deadlines=_deadlines,
    stages={
        State.HEARING: Stage(_("Awaiting comments"), Role.ISSUER, when_late=Role.LISTING_OFFICER),
        State.HEARD: Stage(_("Under review"), Role.LISTING_OFFICER),
        State.DRAFTED: Stage(_("Order awaiting signature"), Role.SIGNATORY, shown_as=State.HEARD),
        State.UNHEARD_DRAFTED: Stage(_("Order awaiting signature"), Role.SIGNATORY, shown_as=State.HEARING),
        State.ORDERED: Stage(_("Awaiting the supplement"), Role.ISSUER, when_late=Role.LISTING_OFFICER),
        State.FILED: Stage(_("Supplement filed")),
        State.DROPPED: Stage(_("Closed")),
    },
    steps={
        Step.HEAR: Transition(
            label=_("Hear an issuer on a supplement"),
            done=_("Issuer invited to comment"),
            by=Role.LISTING_OFFICER,
            target=State.HEARING,
            form=HearingForm,
            service=hear,
        ),
        Step.COMMENT: Transition(
            label=_("Send your comments"),
            done=_("Comments sent"),
            by=Role.ISSUER,
            sources=(State.HEARING, State.UNHEARD_DRAFTED),
            target=State.HEARD,
            form=NoteForm,
            service=comment,
        ),
        Step.DRAFT_ORDER: Transition(
            label=_("Draft the order"),
            done=_("Order drafted"),
            by=Role.LISTING_OFFICER,
            sources=(State.HEARING, State.HEARD),
            target={State.HEARING: State.UNHEARD_DRAFTED, State.HEARD: State.DRAFTED},
            form=OrderForm,
            service=draft_order,
            internal=True,
        ),
        **signing_steps(
            sign,
            signed={State.DRAFTED: State.ORDERED, State.UNHEARD_DRAFTED: State.ORDERED},
            returned={State.DRAFTED: State.HEARD, State.UNHEARD_DRAFTED: State.HEARING},
        ),
        Step.FILE_SUPPLEMENT: Transition(
            label=_("File the supplement"),
            done=_("Supplement filed"),
            by=Role.ISSUER,
            sources=(State.ORDERED,),
            target=State.FILED,
            form=OrderedSupplementForm,
            service=file_supplement,
            guidance=_(
                "The supplement gets a case of its own. Give pages only for the items that it changes."
            ),
        ),
        Step.DROP: Transition(
            label=_("Close the case"),
            done=_("Case closed"),
            by=Role.LISTING_OFFICER,
            sources=(State.HEARING, State.HEARD, State.ORDERED),
            target=State.DROPPED,
            form=NoteForm,
            service=drop,
        ),
    },
)
