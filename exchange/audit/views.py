import django_filters
import django_tables2 as tables
from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext_lazy as _

from exchange.accounts.roles import Role
from exchange.audit.models import AuditEntry
from exchange.web.access import requires
from exchange.web.grids import NO_WRAP, Grid, MomentColumn, NumberColumn, SearchFilter, grid_page


class AuditGrid(Grid):
    sequence = NumberColumn(_("Number"))
    at = MomentColumn(_("Time"))
    actor = tables.Column(_("Who"), default=_("the system"))
    action = tables.Column(_("Action"), attrs=NO_WRAP)
    subject = tables.Column(_("Subject"), attrs=NO_WRAP)
    details = tables.Column(_("Details"), orderable=False, attrs={"td": {"class": "raw"}})


class AuditFilters(django_filters.FilterSet):
    q = SearchFilter("actor", "action", "subject", "details")


@requires(Role.ADMINISTRATOR)
def audit_log(request: HttpRequest) -> HttpResponseBase:
    entries = AuditEntry.objects.order_by("-sequence")
    return grid_page(request, entries, title=_("Audit log"), grid=AuditGrid, filters=AuditFilters)
