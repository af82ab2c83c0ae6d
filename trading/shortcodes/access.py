"""Only the member, surveillance and the authority see who is behind a code; not the supervisor on duty."""

from django.db.models import QuerySet

from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from trading.members.models import Membership

KEEPERS = (Role.FIRM_ADMINISTRATOR, Role.TRADER)  # at their own firm
READERS = (Role.SURVEILLANCE_OFFICER, Role.AUTHORITY)  # of every member's, and they change nothing


def members() -> QuerySet[Firm]:
    """Former ones too: their gaps can still be closed."""
    return Firm.objects.filter(pk__in=Membership.objects.values("firm")).order_by("name")


def members_kept_by(user: User) -> QuerySet[Firm]:
    return members().filter(pk__in=[firm.pk for firm in user.firms_as(*KEEPERS)])


def members_read_by(user: User) -> QuerySet[Firm]:
    return members() if user.holds(*READERS) else members_kept_by(user)
