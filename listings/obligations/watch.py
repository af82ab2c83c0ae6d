"""Reminds issuers, and tells staff of what was missed. Each letter goes once, however often this runs."""

import logging
from typing import Any

from django.db import transaction
from django.urls import reverse
from django.utils import translation

from exchange import clock
from exchange.accounts.firms import holders, operator
from exchange.accounts.models import Firm
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.mail.letters import absolute_url, send_letter
from exchange.outbox import messages as outbox
from listings.disclosures.models import Disclosure
from listings.disclosures.services import write_to_issuer
from listings.obligations.listing import BONDS, Rulebook
from listings.obligations.models import MissedObligation, ObligationReminder
from listings.obligations.obligation import Obligation, State
from listings.obligations.queries import obligations_of
from listings.securities.models import Security

logger = logging.getLogger(__name__)

WATCHERS = (Role.LISTING_OFFICER, Role.SURVEILLANCE_OFFICER)
DAYS_BEFORE = (1, 5, 15)


def review_all() -> None:
    book = Rulebook()
    for issuer in Firm.objects.filter(pk__in=Security.objects.filter(**BONDS).values("issuer")):
        try:
            review(issuer, book)
        except Exception:  # one issuer's fault must not cost the others their reminders
            logger.exception("The obligations of firm %s could not be reviewed", issuer.pk)


def disclosure_published(disclosure: int) -> None:
    issuer = Disclosure.objects.get(pk=disclosure).issuer
    if MissedObligation.objects.filter(issuer=issuer).exists():
        review(issuer)


def review(issuer: Firm, book: Rulebook | None = None) -> None:
    with translation.override(issuer.language):
        owed = {each.key: each for each in obligations_of(issuer, book)}
    missed = {row.key: row for row in MissedObligation.objects.filter(issuer=issuer)}
    for each in owed.values():
        if each.state == State.OPEN:
            _remind(each)
        elif each.was_missed and each.key not in missed:
            _report(each)
    for row in missed.values():
        _follow(row, owed.get(row.key))


def _remind(owed: Obligation) -> None:
    """After downtime only the nearest reminder goes, not each that was skipped."""
    left = (owed.day - clock.today()).days
    if not (stage := next((days for days in DAYS_BEFORE if left <= days), None)):
        return
    reminder: dict[str, Any] = {"issuer": owed.issuer, "key": owed.key, "day": owed.day, "days_before": stage}
    if ObligationReminder.objects.filter(**reminder).exists():  # the usual case takes no write lock
        return
    with transaction.atomic():
        if ObligationReminder.objects.get_or_create(**reminder)[1]:
            _write(owed, "letters/obligation_reminder.txt")


@transaction.atomic
def _report(owed: Obligation) -> None:
    facts = {name: getattr(owed, name) for name in ("category", "security", "concerns", "clause", "due_at")}
    facts |= {"disclosure": owed.met_by, "outstanding": owed.is_owed}
    row, created = MissedObligation.objects.get_or_create(issuer=owed.issuer, key=owed.key, defaults=facts)
    if not created:
        return
    audit.record("obligation.missed", row, by=None, issuer=owed.issuer.pk, due_at=owed.due_at)
    outbox.post("obligation.missed", missed=row.pk)
    venue = operator()
    context = {"missed": row, "link": absolute_url(reverse("missed-obligations"))}
    staff = holders(WATCHERS, at=venue).values_list("email", flat=True)
    send_letter("letters/obligation_missed.txt", context, to=staff, language=venue.language)
    if owed.is_owed:
        _write(owed, "letters/obligation_overdue.txt")


def _follow(row: MissedObligation, owed: Obligation | None) -> None:
    disclosure = row.disclosure_id if owed is None else owed.met_by.pk if owed.met_by else None
    outstanding = owed is not None and owed.is_owed
    if (disclosure, outstanding) != (row.disclosure_id, row.outstanding):
        MissedObligation.objects.filter(pk=row.pk).update(disclosure=disclosure, outstanding=outstanding)


def _write(owed: Obligation, template: str) -> None:
    write_to_issuer(owed.issuer, template, owed=owed, link=absolute_url(owed.get_absolute_url()))
