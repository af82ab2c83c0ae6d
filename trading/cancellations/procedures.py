"""A request comes in writing or by phone. Once the form is in, the two run alike (XB III 5.6.4)."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.cases.deadlines import Deadline
from exchange.cases.forms import NoteForm
from exchange.cases.procedure import Fact, Procedure, Section, Stage, Transition
from exchange.resolutions.steps import signing_steps
from exchange.web.formats import format_number
from trading.cancellations import forms, services
from trading.cancellations.grounds import findings
from trading.cancellations.models import (
    CANCELLATION_DRAFTED,
    CANCELLED,
    LAPSED,
    PHONED,
    REFUSAL_DRAFTED,
    REFUSED,
    REQUESTED,
    UNDECIDED,
    WITHDRAWN,
    CancellationRequest,
)
from trading.cancellations.queries import within_group
from trading.orders.models import Trade
from trading.supervision.pricing import EXAMINERS

WITH_FORM = (REQUESTED, CANCELLATION_DRAFTED, REFUSAL_DRAFTED)


def trade_facts(trade: Trade) -> list[Fact]:
    security = trade.security
    return [
        (_("Trade number"), str(trade.pk)),
        (_("Security"), f"{security.ticker} ({security.isin})"),
        (_("Time"), trade.time),
        (_("Quantity"), trade.quantity),
        (_("Price"), f"{format_number(trade.price, security.price_places)} {security.price_unit}"),
    ]


def _facts(request: CancellationRequest) -> list[Fact]:
    return [
        *trade_facts(request.trade),
        (_("Ground"), request.get_ground_display()),
        (_("Asked by"), request.asked_by.name),
        (_("Asked at"), request.asked_at),
    ]


def _deadlines(request: CancellationRequest) -> Iterator[Deadline]:
    if request.state == PHONED:
        yield Deadline(
            task=_("Send the form"),
            day=request.day,
            hour=request.rules.cancellation_form,
            reasoning=str(_("A request by phone lapses unless the form follows that day.")),
            clause="XB III 5.6.4",
            of_party=True,
        )
    if request.state in UNDECIDED:
        yield Deadline(
            task=_("Decide on the cancellation"),
            day=request.day,
            hour=request.rules.cancellation_decision,
            reasoning=str(_("Unless it is cancelled on the day it was made, the trade stands.")),
            clause="XB III 5.6.6",
        )


def _sections(request: CancellationRequest, user: User) -> Iterator[Section]:
    if request.state in UNDECIDED:
        yield "cancellations/time_left.html", {"awaits_form": request.state == PHONED}
    if user.is_staff:
        sides = request.trade.fills.select_related("member", "trader").order_by("side")
        yield (
            "cancellations/findings.html",
            {"findings": findings(request), "sides": sides, "examines": user.holds(*EXAMINERS)},
        )


_STAGES = {
    REQUESTED: Stage(_("Awaiting decision"), Role.MARKET_SUPERVISOR),
    CANCELLATION_DRAFTED: Stage(_("Cancellation awaiting signature"), Role.SIGNATORY, shown_as=REQUESTED),
    REFUSAL_DRAFTED: Stage(_("Refusal awaiting signature"), Role.SIGNATORY, shown_as=REQUESTED),
    CANCELLED: Stage(_("Trade cancelled")),
    REFUSED: Stage(_("Refused: the trade stands")),
    WITHDRAWN: Stage(_("Withdrawn: the trade stands")),
    LAPSED: Stage(_("Lapsed: the trade stands")),
}
_WITHDRAWAL = Transition(
    label=_("Withdraw the request"),
    done=_("Request withdrawn"),
    by=Role.TRADER,
    sources=WITH_FORM,
    target=WITHDRAWN,
    form=NoteForm,
    service=services.withdraw,
)
_DECISION = {
    services.DRAFT_CANCELLATION: Transition(
        label=_("Draft the cancellation"),
        done=_("Cancellation drafted"),
        by=Role.MARKET_SUPERVISOR,
        sources=(REQUESTED,),
        target=CANCELLATION_DRAFTED,
        form=forms.CancellationForm,
        service=services.draft_cancellation,
        internal=True,
        guidance=_(
            "Cancel only if the ground is beyond doubt, and it restores orderly trading (XB III 5.6.2)."
        ),
    ),
    services.DRAFT_REFUSAL: Transition(
        label=_("Draft a refusal"),
        done=_("Refusal drafted"),
        by=Role.MARKET_SUPERVISOR,
        sources=(REQUESTED,),
        target=REFUSAL_DRAFTED,
        form=forms.RefusalForm,
        service=services.draft_refusal,
        internal=True,
    ),
    **signing_steps(
        services.decide,
        signed={CANCELLATION_DRAFTED: CANCELLED, REFUSAL_DRAFTED: REFUSED},
        returned=REQUESTED,
    ),
    services.MISS_DECISION: Transition(
        label=_("Close the overdue request"),
        done=_("No decision came in time, so the trade stands"),
        by=Role.MARKET_SUPERVISOR,
        sources=WITH_FORM,
        target=LAPSED,
        service=services.lapse,
        automatic=True,
        offered=services.is_overdue,
    ),
}

IN_WRITING = Procedure(
    key=services.IN_WRITING,
    label=_("Cancellation of a trade"),
    model=CancellationRequest,
    readers=(Role.TRADER, Role.MARKET_SUPERVISOR, Role.SIGNATORY, Role.SURVEILLANCE_OFFICER),
    within_firm=within_group,
    facts=_facts,
    deadlines=_deadlines,
    sections=_sections,
    stages=_STAGES,
    steps={
        services.REQUEST: Transition(
            label=_("Ask to cancel a trade"),
            done=_("Cancellation requested"),
            by=Role.TRADER,
            target=REQUESTED,
            form=forms.RequestForm,
            service=services.request_cancellation,
            guidance=_(
                "A mistyped order is no ground. The other party is told at once, but not who asked or why. "
                "The trade stands until a resolution cancels it."
            ),
            offered=lambda case: False,  # it starts from the trade
        ),
        **_DECISION,
        services.WITHDRAW: _WITHDRAWAL,
    },
)

BY_PHONE = replace(
    IN_WRITING,
    key=services.BY_PHONE,
    label=_("Cancellation of a trade, asked by phone"),
    stages={PHONED: Stage(_("Awaiting the form"), Role.TRADER), **_STAGES},
    steps={
        services.RECORD_CALL: Transition(
            label=_("Record a call to cancel a trade"),
            done=_("Cancellation requested by phone"),
            by=Role.MARKET_SUPERVISOR,
            target=PHONED,
            form=forms.CallForm,
            service=services.record_call,
            guidance=_("Identify the caller on the recorded line first (XB III 5.6.4)."),
        ),
        services.SEND_FORM: Transition(
            label=_("Send the form"),
            done=_("Form sent"),
            by=Role.TRADER,
            sources=(PHONED,),
            target=REQUESTED,
            form=forms.AccountForm,
            service=services.send_form,
        ),
        services.RECORD_FORM: Transition(
            label=_("Record a form that came by mail"),
            done=_("Form received"),
            by=Role.MARKET_SUPERVISOR,
            sources=(PHONED,),
            target=REQUESTED,
            form=forms.SignedFormForm,
            service=services.record_form,
        ),
        services.MISS_FORM: replace(
            _DECISION[services.MISS_DECISION],
            done=_("No form came in time, so the trade stands"),
            sources=(PHONED,),
        ),
        **_DECISION,
        services.WITHDRAW: replace(_WITHDRAWAL, sources=UNDECIDED),
    },
)
