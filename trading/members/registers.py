"""A member's registers of algorithms (BT II 5.11) and of direct-access clients (BT II 7.1)."""

from datetime import date

from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.errors import Conflict, Refused
from trading.members.models import Algorithm, DirectClient


def register_algorithm(
    member: Firm, *, by: User, code: str, name: str, tested_on: date, tested_with: str
) -> None:
    if tested_on > clock.today():
        reason = _("An algorithm is registered after it has been tested.")
        raise Refused(reason, clause="BT II 5.11", field="tested_on")
    _register(Algorithm(firm=member, code=code, name=name, tested_on=tested_on, tested_with=tested_with), by)


def register_client(member: Firm, *, by: User, code: str, name: str, access: str) -> None:
    _register(DirectClient(firm=member, code=str(int(code)), name=name, access=access), by)


@transaction.atomic
def _register(entry: Algorithm | DirectClient, by: User) -> None:
    by.require(Role.FIRM_ADMINISTRATOR, for_firm=entry.firm)
    try:
        entry.save()
    except IntegrityError:
        raise Conflict(_("This id is already registered."), field="code") from None
    # A client's name is personal data, which the audit log's readers may not see (XB III 7.2.1).
    audit.record("register.entered", entry, by=by, firm=entry.firm_id, code=entry.code)


@transaction.atomic
def withdraw(member: Firm, *, by: User, entry: Algorithm | DirectClient) -> None:
    by.require(Role.FIRM_ADMINISTRATOR, for_firm=member)
    if (
        type(entry)
        .objects.filter(pk=entry.pk, firm=member, withdrawn_at=None)
        .update(withdrawn_at=clock.now())
    ):
        audit.record("register.withdrawn", entry, by=by, firm=member.pk, code=entry.code)
