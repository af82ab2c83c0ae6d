"""Changes to the security list. Each is the effect of a step that its procedure has authorised."""

from typing import Any

from django.utils.translation import gettext as _

from exchange.accounts.models import User
from exchange.audit import log as audit
from exchange.errors import Refused
from listings.securities.models import Security


def check_not_listed(*, isin: str, ticker: str) -> None:
    if Security.objects.filter(isin=isin).exists():
        raise Refused(_("A security with this ISIN is already listed."), clause="XB II 2.2", field="isin")
    if Security.objects.filter(ticker=ticker).exists():
        raise Refused(_("Another listed security has this ticker."), clause="XB II 2.2", field="ticker")


def list_security(*, by: User | None, **entry: Any) -> Security:
    check_not_listed(isin=entry["isin"], ticker=entry["ticker"])
    security = Security.objects.create(**entry)
    audit.record("security.listed", security, by=by, **entry)
    return security


def amend_security(security: Security, *, by: User | None, **changes: Any) -> None:
    for name, value in changes.items():
        setattr(security, name, value)
    security.save(update_fields=list(changes))
    audit.record("security.amended", security, by=by, **changes)
