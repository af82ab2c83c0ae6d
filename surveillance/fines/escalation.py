"""An unpaid fine is reported once, on the day on which the rules make it a ground for a sanction."""

from datetime import date
from decimal import Decimal

from django.db import transaction
from django.db.models import F
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.audit import log as audit
from exchange.billing.ledger.claims import locked
from exchange.markets.parameters import bond_rules_on
from exchange.outbox import messages as outbox
from exchange.web.formats import format_day, format_number
from surveillance.alerts.kinds import AlertKind, Figures
from surveillance.alerts.services import raise_alert
from surveillance.fines.models import Fine


def _describe(figures: Figures) -> str:
    unpaid = _(
        "The fine of resolution %(number)s was due on %(due)s, and HUF %(amount)s of it was unpaid."
    ) % {
        "number": figures["resolution"],
        "due": format_day(date.fromisoformat(figures["due_on"])),
        "amount": format_number(Decimal(figures["principal"])),
    }
    if figures["of_issuer"]:
        return f"{unpaid} {_('So long a delay is itself a ground for a fine (XB II 16.2).')}"
    return f"{unpaid} {_('An unpaid fine leads to the suspension of the trading right (XB III 3.7.1).')}"


UNPAID_FINE = AlertKind("unpaid-fine", _("Unpaid fine"), _describe)


def escalate_unpaid_fines() -> None:
    late = Fine.objects.filter(claim__settled_on=None, claim__due_on__lt=clock.today())
    for fine in late.exclude(escalated_for=F("claim__due_on")):
        if _is_ground_for_sanction(fine):
            _escalate(fine)


def _is_ground_for_sanction(fine: Fine) -> bool:
    tolerated = bond_rules_on(fine.claim.due_on).tolerated_days_of_arrears if fine.counted_from_receipt else 0
    return fine.claim.days_late > tolerated


@transaction.atomic
def _escalate(fine: Fine) -> None:
    locked(fine.claim.account)
    fine = Fine.objects.get(pk=fine.pk)
    claim = fine.claim
    if fine.escalated_for == claim.due_on or not _is_ground_for_sanction(fine):
        return
    fine.escalated_for = claim.due_on
    fine.save(update_fields=["escalated_for"])
    raise_alert(
        kind=UNPAID_FINE,
        key=f"{claim.reference}/{claim.due_on}",
        market=fine.case.market,
        day=clock.today(),
        parties=[claim.account.firm_id],
        figures={
            "resolution": fine.resolution.number,
            "due_on": claim.due_on,
            "principal": claim.standing.principal,
            "of_issuer": fine.counted_from_receipt,
        },
        link=claim.get_absolute_url(),
    )
    audit.record("fine.overdue", fine, by=None, principal=claim.standing.principal)
    outbox.post("fine.overdue", fine=fine.pk)
