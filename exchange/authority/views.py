import django_filters
import django_tables2 as tables
from django.conf import settings
from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers

from exchange.accounts.models import User
from exchange.accounts.roles import STAFF_ROLES
from exchange.api.base import OwnObjects
from exchange.authority.models import AuthorityReport
from exchange.web.access import SignedInRequest, requires
from exchange.web.grids import NO_WRAP, Grid, MomentColumn, SearchFilter, grid_page


class ReportGrid(Grid):
    recorded_at = MomentColumn(_("Recorded"))
    subject = tables.Column(_("Subject"))
    text = tables.Column(_("Report"), orderable=False)
    clause = tables.Column(_("Clause"), attrs=NO_WRAP)
    mailed_to = tables.Column(_("Mailed to"), default=_("Not mailed"))


class ReportFilters(django_filters.FilterSet):
    q = SearchFilter("subject", "text", "clause")


@requires(*STAFF_ROLES)
def report_list(request: SignedInRequest) -> HttpResponseBase:
    return grid_page(
        request,
        AuthorityReport.objects.all(),
        title=_("Reports to the supervisory authority"),
        grid=ReportGrid,
        filters=ReportFilters,
        template="authority/reports.html",
        address=settings.AUTHORITY_EMAIL,
    )


class AuthorityReportSerializer(serializers.ModelSerializer[AuthorityReport]):
    class Meta:
        model = AuthorityReport
        fields = ["recorded_at", "subject", "text", "clause", "mailed_to"]


@extend_schema(tags=["authority"])
class AuthorityReports(OwnObjects[AuthorityReport], mixins.ListModelMixin):
    """What was reported to the supervisory authority, newest first. Only staff see any."""

    queryset = AuthorityReport.objects.none()
    serializer_class = AuthorityReportSerializer
    filterset_class = ReportFilters

    def visible_to(self, user: User) -> QuerySet[AuthorityReport]:
        return AuthorityReport.objects.all() if user.is_staff else AuthorityReport.objects.none()
