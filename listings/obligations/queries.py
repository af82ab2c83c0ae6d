"""An issuer's obligations, worked out afresh from the security list, the calendar and its disclosures."""

from dataclasses import replace

from django.http import Http404

from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from listings.disclosures.models import Category, Disclosure, released
from listings.obligations import accounts, events, payments
from listings.obligations.listing import Rulebook, listings_of
from listings.obligations.models import IssuerEvent
from listings.obligations.obligation import Obligation


def obligations_of(issuer: Firm, book: Rulebook | None = None) -> list[Obligation]:
    """Past and future, by deadline."""
    if not (listings := listings_of(issuer)):
        return []
    book = book or Rulebook()
    recorded = IssuerEvent.objects.filter(issuer=issuer).select_related("issuer", "security")
    owed = [
        *accounts.introduction(issuer, listings),
        *accounts.accounts(issuer, listings, book),
        *(each for listing in listings for each in payments.of_bond(issuer, listing, book)),
        *(events.of_event(event, listings, book) for event in recorded),
    ]
    items = {item.pk: item for item in released().filter(issuer=issuer).order_by("pk")}
    settled = [replace(each, met_by=_first_answer(each, items)) for each in owed]
    fixed = {
        (each.security, fixing.period_start) for each in listings for fixing in each.security.fixings.all()
    }
    return sorted(
        (
            each
            for each in settled
            # A rate that came onto the list with its entry is not asked for again.
            if each.met_by
            or each.category != Category.RATE_FIXING
            or (each.security, each.concerns) not in fixed
        ),
        key=lambda each: (each.due_at, each.key),
    )


def _first_answer(owed: Obligation, items: dict[int, Disclosure]) -> Disclosure | None:
    """An item does not count once a correction has said that it was about something else."""
    for item in items.values():
        if owed.is_answered_by(item):
            corrections = (items.get(later.pk, item) for later in item.corrections.all())
            if all(owed.is_answered_by(later) for later in corrections):
                return item
    return None


def obligations_for(user: User) -> list[Obligation]:
    book = Rulebook()
    owed = [each for issuer in user.firms_as(Role.ISSUER) for each in obligations_of(issuer, book)]
    return sorted(owed, key=lambda each: each.due_at)


def own_issuer(user: User, pk: int) -> Firm:
    for issuer in user.firms_as(Role.ISSUER):
        if issuer.pk == pk:
            return issuer
    raise Http404


def find(issuer: Firm, key: str) -> Obligation:
    for owed in obligations_of(issuer):
        if owed.key == key:
            return owed
    raise Http404
