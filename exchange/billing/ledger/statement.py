"""An account line by line, with its running balance."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from exchange.billing.ledger.models import Account, Claim, Entry
from exchange.billing.ledger.reckoning import ZERO

CLAIM, INTEREST = "claim", "interest"


@dataclass(frozen=True)
class Line:
    day: date
    kind: str
    label: str
    amount: Decimal  # what it adds to the firm's debt
    claim: Claim | None
    note: str = ""
    entry: Entry | None = None
    balance: Decimal = ZERO

    @property
    def reference(self) -> str | None:
        return self.claim.reference if self.claim else None


def statement_of(account: Account) -> list[Line]:
    """Oldest first. On one day, claims and interest come before the entries that meet them."""
    claims = {claim.pk: claim for claim in account.claims.order_by("pk")}
    lines = [line for claim in claims.values() for line in _lines_of(claim)]
    for entry in account.entries.select_related("reversal"):
        claim = claims[entry.claim_id] if entry.claim_id else None
        lines.append(
            Line(entry.day, entry.kind, entry.get_kind_display(), entry.amount, claim, entry.note, entry)
        )
    balance, statement = ZERO, []
    for line in sorted(lines, key=lambda line: line.day):
        balance += line.amount
        statement.append(replace(line, balance=balance))
    return statement


def _lines_of(claim: Claim) -> Iterator[Line]:
    """Interest shows on each day that money met the claim, and today."""
    yield Line(claim.raised_on, CLAIM, _("Claim"), claim.amount, claim, claim.subject)
    shown = ZERO
    for day in [*(each.day for each in claim.standing.allocations), claim.account.reckoning.day]:
        if accrued := claim.standing.interest_until(day) - shown:
            yield Line(day, INTEREST, _("Late interest"), accrued, claim)
            shown += accrued
