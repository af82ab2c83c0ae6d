"""Staff and the authority see every member's market making. A member sees only its own."""

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.errors import NotAllowed
from exchange.markets.market import Market
from surveillance.makers.models import Agreement, Excuse, MakingNotice, MakingReport, Presence, YearlyReview
from trading.members.models import Membership

SUPERVISOR = Role.MARKET_SUPERVISOR
OVERSEERS = (SUPERVISOR, Role.SURVEILLANCE_OFFICER, Role.SIGNATORY, Role.AUTHORITY)
REPORTERS = (Role.FIRM_ADMINISTRATOR, Role.TRADER)
AT_THE_MEMBER = (*REPORTERS, Role.DROP_COPY)


def members_of(user: User, *roles: Role) -> QuerySet[Firm]:
    """Those that are or were on XBond."""
    rights = Membership.objects.filter(market=Market.XBOND, firm__in=user.firms_as(*roles))
    return Firm.objects.filter(pk__in=rights.values("firm"))


def acting_member(user: User, *roles: Role) -> Firm:
    if member := members_of(user, *roles).first():
        return member
    raise NotAllowed(_("You cannot do this for any member of XBond."))


def may_read(user: object) -> bool:
    return isinstance(user, User) and (user.holds(*OVERSEERS) or members_of(user, *AT_THE_MEMBER).exists())


def _own(user: User) -> Q:
    return Q() if user.holds(*OVERSEERS) else Q(member__in=members_of(user, *AT_THE_MEMBER))


def agreements(user: User) -> QuerySet[Agreement]:
    return Agreement.objects.filter(_own(user)).select_related("member")


def presences(user: User) -> QuerySet[Presence]:
    rows = Presence.objects.filter(_own(user)).select_related("member", "security")
    return rows.defer("statuses", "continuous")


def reports(user: User) -> QuerySet[MakingReport]:
    return MakingReport.objects.filter(_own(user)).select_related("member", "correction")


def notices(user: User) -> QuerySet[MakingNotice]:
    return MakingNotice.objects.filter(_own(user)).select_related("member", "security")


def excuses(user: User) -> QuerySet[Excuse]:
    rows = Excuse.objects.select_related("member", "security")
    if user.holds(*OVERSEERS):
        return rows
    return rows.filter(_own(user) | Q(member=None)) if may_read(user) else rows.none()


def reviews(user: User) -> QuerySet[YearlyReview]:
    return YearlyReview.objects.all() if user.holds(*OVERSEERS) else YearlyReview.objects.none()
