"""Each person's own watch list."""

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import User
from exchange.audit import log as audit
from exchange.errors import Refused
from listings.securities.models import Security, tradable_on
from trading.members.rights import markets_open_to
from trading.screen.models import WatchedSecurity

LONGEST_LIST = 50


def securities_open_to(user: User) -> QuerySet[Security]:
    return tradable_on(clock.today()).filter(market__in=markets_open_to(user)).order_by("ticker")


def watched_by(user: User) -> QuerySet[Security]:
    return securities_open_to(user).filter(
        pk__in=WatchedSecurity.objects.filter(user=user).values("security")
    )


@transaction.atomic
def watch(*, user: User, code: str) -> Security:
    """The code is a ticker or an ISIN. Adding a security twice changes nothing."""
    code = code.upper()
    security = securities_open_to(user).filter(Q(isin=code) | Q(ticker=code)).first()
    if security is None:
        raise Refused(_("No security on your markets has this ticker or ISIN."), field="security")
    if watched_by(user).exclude(pk=security.pk).count() >= LONGEST_LIST:
        message = _("A watch list holds %(count)s securities. Remove one first.")
        raise Refused(message % {"count": LONGEST_LIST}, field="security")
    if WatchedSecurity.objects.get_or_create(user=user, security=security)[1]:
        audit.record("watch-list.added", user, by=user, isin=security.isin)
    return security


@transaction.atomic
def unwatch(*, user: User, isin: str) -> bool:
    """Returns whether it was on the list."""
    removed = WatchedSecurity.objects.filter(user=user, security__isin=isin).delete()[0] > 0
    if removed:
        audit.record("watch-list.removed", user, by=user, isin=isin)
    return removed
