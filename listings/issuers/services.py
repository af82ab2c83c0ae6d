from collections.abc import Mapping

from django.db import transaction

from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.outbox import messages as outbox
from listings.issuers.fields import DETAILS, PUBLISHED
from listings.issuers.models import IssuerDetails


@transaction.atomic
def record_details(firm: Firm, values: Mapping[str, object], *, by: User) -> None:
    """Keep those of the values that describe the issuer, for a step that has authorised it."""
    held, _created = IssuerDetails.objects.select_for_update().get_or_create(firm=firm)
    given = {name: str(value or "") for name, value in values.items() if name in DETAILS}
    if not (changes := {name: value for name, value in given.items() if value != held.values.get(name)}):
        return
    replaces_contact = bool(PUBLISHED & changes.keys() & held.values.keys())
    held.values |= changes
    held.save()
    audit.record("issuer.details-changed", firm, by=by, fields=sorted(changes))
    if replaces_contact and firm.securities.filter(delisted=False).exists():
        outbox.post("issuer.contacts-changed", firm=firm.pk)


def change_contacts(firm: Firm, *, by: User, **contacts: str) -> None:
    by.require(Role.ISSUER, for_firm=firm)
    record_details(firm, contacts, by=by)


@transaction.atomic
def rename(firm: Firm, name: str, *, by: User) -> None:
    """The effect of a signed amendment (Annex 4)."""
    audit.record("firm.renamed", firm, by=by, was=firm.name, name=name)
    firm.name = name
    firm.save(update_fields=["name"])
