from datetime import date
from decimal import Decimal

from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.billing.ledger.claims import move_due_day, raise_claim, reduce_claim
from exchange.billing.ledger.interest import InterestRule
from exchange.billing.ledger.models import Currency
from exchange.calendar.models import current_calendar
from exchange.cases.models import Case
from exchange.cases.steps import copy_deadline, locked
from exchange.errors import Refused
from exchange.outbox import messages as outbox
from exchange.resolutions.models import Resolution
from exchange.web.formats import format_day
from surveillance.fines.models import Fine


@transaction.atomic
def levy(
    *,
    case: Case,
    resolution: Resolution,
    firm: Firm,
    amount: Decimal,
    counted_from_receipt: bool,
    clause: str,
) -> Fine:
    """Once for each resolution. It is mailed as it is signed, and counts as received that day."""
    if earlier := Fine.objects.filter(resolution=resolution).first():
        return earlier
    published_on = clock.day_of(resolution.withheld_until or resolution.signed_at)
    fine = Fine(
        case=case,
        resolution=resolution,
        counted_from_receipt=counted_from_receipt,
        counted_from=resolution.signed_on if counted_from_receipt else published_on,
    )
    with translation.override(firm.language):
        subject = _("Fine under resolution %(number)s") % {"number": resolution.number}
    fine.claim = raise_claim(
        by=resolution.signed_by,
        firm=firm,
        currency=Currency.HUF,
        amount=amount,
        due_on=fine.period.end(fine.counted_from, current_calendar()),
        interest_rule=InterestRule.CIVIL_CODE,
        subject=subject,
        link=resolution.get_absolute_url(),
        clause=clause,
    )
    fine.save()
    return fine


def reduce(fine: Fine, to: Decimal, resolution: Resolution) -> None:
    """Zero cancels it. What was paid beyond the new amount is the firm's credit."""
    reduce_claim(fine.claim, by=resolution.signed_by, to=to, note=resolution.number)


@transaction.atomic
def record_receipt(fine: Fine, *, by: User, day: date, reason: str) -> None:
    """For an issuer that shows that the resolution reached it on another day."""
    by.require(Role.SURVEILLANCE_OFFICER)
    if not fine.counted_from_receipt:
        raise Refused(_("A member's time to pay runs from publication."), clause="XB III 3.6.3")
    if not fine.resolution.signed_on <= day <= clock.today():
        message = _("Give a day from the signing on %s to today.") % format_day(fine.resolution.signed_on)
        raise Refused(message, clause="XB II 16.4", field="day")
    case = locked(fine.case)
    move_due_day(fine.claim, by=by, due_on=fine.period.end(day, current_calendar()))
    Fine.objects.filter(pk=fine.pk).update(counted_from=day)
    copy_deadline(case)
    audit.record("fine.receipt-recorded", fine, by=by, day=day, reason=reason)


def announce_paid(claim: int) -> None:
    fine = Fine.objects.filter(claim=claim).exclude(claim__settled_on=None).first()
    if fine and fine.claim.standing.debt.amount:
        outbox.post("fine.paid", fine=fine.pk)


def announce_reopened(claim: int) -> None:
    if fine := Fine.objects.filter(claim=claim, claim__settled_on=None).first():
        outbox.post("fine.reopened", fine=fine.pk)
