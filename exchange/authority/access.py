from django.db.models import QuerySet

from exchange.accounts.models import User
from exchange.accounts.roles import STAFF_ROLES, Role
from exchange.authority.models import AuthorityReport

READERS = (*STAFF_ROLES, Role.AUTHORITY)
CLEARED = (Role.SURVEILLANCE_OFFICER, Role.SIGNATORY, Role.AUTHORITY)


def reports_seen_by(user: User) -> QuerySet[AuthorityReport]:
    reports = AuthorityReport.objects.select_related("attachment")
    if user.holds(*CLEARED):
        return reports
    return reports.filter(restricted=False) if user.is_staff else reports.none()
