"""Who sees a day's end, and who acts on it."""

from django.contrib.auth.models import AnonymousUser
from django.db import transaction
from django.db.models import Q
from django.http import FileResponse
from django.utils.translation import gettext as _

from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.errors import Conflict
from exchange.files.storage import download
from trading.closing.models import DayEnd, DayEndSet, SettlementFile
from trading.closing.reconciliation import is_intact
from trading.closing.run import close_day
from trading.members import rights

STAFF = (Role.MARKET_SUPERVISOR, Role.SURVEILLANCE_OFFICER, Role.ADMINISTRATOR)


def firms_of(user: User) -> list[Firm]:
    return [firm for firm in user.firms_as(Role.TRADER, Role.FIRM_ADMINISTRATOR) if firm.is_investment_firm]


def may_look(user: User | AnonymousUser) -> bool:
    return isinstance(user, User) and (user.holds(*STAFF) or bool(firms_of(user)))


def days_seen_by(user: User) -> DayEndSet:
    days = DayEnd.objects.select_related("file")
    if user.holds(*STAFF):
        return days.with_alarm()
    return days.closed() if firms_of(user) else days.none()


def own(user: User) -> Q:
    """The orders or fills of the traders that this person sees, or all those of a firm that they run."""
    seen = Q(member__in=user.firms_as(Role.TRADER), trader__in=rights.traders_seen_by(user))
    return seen | Q(member__in=user.firms_as(Role.FIRM_ADMINISTRATOR))


def run_again(end: DayEnd, *, by: User) -> DayEnd:
    by.require(Role.MARKET_SUPERVISOR)
    return close_day(end, by=by)


def take_file(file: SettlementFile, *, by: User) -> FileResponse:
    """It names every member's trades, so taking it is audited."""
    by.require(Role.MARKET_SUPERVISOR)
    if not is_intact(file):
        raise Conflict(_("This file is no longer as it was written. Run the end of day again."))
    with transaction.atomic():
        audit.record("settlement-file.taken", file, by=by, name=file.stored.name)
    return download(file.stored)
