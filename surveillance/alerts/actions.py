"""What an analyst does with an alert. An assignment orders the inbox, and keeps nobody else from acting."""

from typing import Any

from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext as _

from exchange.accounts import firms
from exchange.accounts.models import Firm, User
from exchange.cases.models import Case
from exchange.cases.remarks import add_note
from exchange.errors import Conflict, Refused
from exchange.interests.services import check_impartial
from exchange.mail.letters import absolute_url, send_letter
from surveillance.alerts.models import Alert, AlertState, AlertStep
from surveillance.alerts.queries import OFFICER
from surveillance.alerts.services import note_step
from surveillance.sanctions.proposals import start


def locked(alert: Alert, by: User) -> Alert:
    by.require(OFFICER)
    return Alert.objects.select_for_update(no_key=True).get(pk=alert.pk)


def is_repeat(alert: Alert, step: AlertStep, by: User, note: str) -> bool:
    """Nothing leaves the timeline, so a form that is sent twice must count once."""
    last = alert.events.first()
    return last is not None and (last.step, last.by, last.note) == (step, by, note)


@transaction.atomic
def assign(alert: Alert, *, by: User, to: User | None) -> None:
    alert = locked(alert, by)
    if to and not to.holds(OFFICER):
        raise Refused(_("This person cannot read the alert."), field="to")
    if alert.assignee == to:
        return
    alert.assignee = to
    alert.save(update_fields=["assignee"])
    note_step(alert, AlertStep.ASSIGNED if to else AlertStep.RELEASED, by=by, note=to.name if to else "")
    if to and to != by:
        context = {"alert": alert, "by": by, "link": absolute_url(alert.get_absolute_url())}
        send_letter("letters/alert_assigned.txt", context, to=[to.email], language=firms.operator().language)


@transaction.atomic
def comment(alert: Alert, *, by: User, text: str) -> None:
    if not is_repeat(alert := locked(alert, by), AlertStep.COMMENTED, by, text):
        note_step(alert, AlertStep.COMMENTED, by=by, note=text)


@transaction.atomic
def dismiss(alert: Alert, *, by: User, reason: str) -> None:
    if (alert := locked(alert, by)).state != AlertState.OPEN:
        raise Conflict(_("This alert has already been decided."))
    for party in alert.parties.all():
        check_impartial(by, party)
    _move(alert, AlertState.DISMISSED, AlertStep.DISMISSED, by, reason)


@transaction.atomic
def reopen(alert: Alert, *, by: User, reason: str) -> None:
    if (alert := locked(alert, by)).state == AlertState.OPEN:
        raise Conflict(_("This alert is already open."))
    _move(alert, AlertState.OPEN, AlertStep.REOPENED, by, reason)


@transaction.atomic
def open_case(alert: Alert, *, by: User, party: Firm, subject: str, **particulars: Any) -> Case:
    """The same form sent twice opens one. The party hears nothing until the officer sends the notice."""
    earlier = locked(alert, by).cases.filter(party=party, title=subject).first()
    case = earlier or start(by=by, party=party, subject=subject, **particulars)
    add_to_case(alert, by=by, case=case)
    return case


@transaction.atomic
def add_to_case(alert: Alert, *, by: User, case: Case) -> None:
    if (alert := locked(alert, by)).state == AlertState.DISMISSED:
        raise Conflict(_("This alert was dismissed. Reopen it first."))
    if not alert.cases.filter(pk=case.pk).exists():
        alert.cases.add(case)
        with translation.override(firms.operator().language):
            add_note(case, by=by, text=str(alert))
    elif alert.state == AlertState.ESCALATED:
        return
    _move(alert, AlertState.ESCALATED, AlertStep.ESCALATED, by, case.reference)


@transaction.atomic
def attach_proposal(alert: Alert, case: Case) -> None:
    """The system's own, so that nobody opens a second case on the same facts."""
    alert = Alert.objects.select_for_update(no_key=True).get(pk=alert.pk)
    if not alert.cases.filter(pk=case.pk).exists():
        alert.cases.add(case)
        if alert.state != AlertState.DISMISSED:
            _move(alert, AlertState.ESCALATED, AlertStep.ESCALATED, None, case.reference)


def _move(alert: Alert, state: AlertState, step: AlertStep, by: User | None, note: str) -> None:
    alert.state = state
    alert.save(update_fields=["state"])
    note_step(alert, step, by=by, note=note)
