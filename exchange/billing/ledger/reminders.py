"""Letters to a firm about what it has to pay."""

from datetime import date, timedelta

from django.conf import settings
from django.db import transaction

from exchange import clock
from exchange.accounts import firms
from exchange.audit import log as audit
from exchange.billing.ledger.claims import locked, note_settlements
from exchange.billing.ledger.models import Account, Claim
from exchange.billing.services import PAYERS
from exchange.calendar.periods import ONE_DAY
from exchange.mail.letters import absolute_url, send_letter

AHEAD = timedelta(days=3)
AGAIN_AFTER = timedelta(days=15)


def ask_for_payment(claim: int) -> None:
    _write(Claim.objects.get(pk=claim), is_reminder=False)


def review_accounts() -> None:
    """A base rate that is entered or corrected can settle a claim or open it again, so all are looked at."""
    for account in Account.objects.iterator():
        claims = list(account.claims.all())
        if any(claim.settled_on != claim.standing.settled_on for claim in claims):
            note_settlements(account)
        for claim in claims:
            day = latest_reminder_day(claim.due_on, clock.today())
            if claim.standing.principal and day and day > claim.raised_on:
                _remind(claim, day)


def latest_reminder_day(due_on: date, today: date) -> date | None:
    """Shortly before the due day, on the first day of delay, and at intervals from then on."""
    if today > due_on:
        return today - (today - due_on - ONE_DAY) % AGAIN_AFTER
    return due_on - AHEAD if today >= due_on - AHEAD else None


def _remind(claim: Claim, day: date) -> None:
    if claim.reminders.filter(day=day).exists():
        return
    with transaction.atomic():
        claim = locked(claim.account).claims.get(pk=claim.pk)
        if claim.standing.principal and claim.reminders.get_or_create(day=day)[1]:
            audit.record("claim.reminded", claim, by=None, outstanding=claim.standing.outstanding)
            _write(claim, is_reminder=True)


def _write(claim: Claim, *, is_reminder: bool) -> None:
    firm = claim.account.firm
    context = {
        "claim": claim,
        "is_reminder": is_reminder,
        "bank_account": settings.BANK_ACCOUNT,
        "link": absolute_url(claim.get_absolute_url()),
    }
    addresses = sorted(user.email for user in firms.holders(PAYERS, at=firm))
    send_letter("letters/claim.txt", context, to=addresses, language=firm.language)
