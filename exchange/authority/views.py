import django_filters
import django_tables2 as tables
from django.conf import settings
from django.db.models import QuerySet
from django.http import Http404, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request

from exchange.accounts.models import User
from exchange.api.base import OwnObjects
from exchange.authority.access import READERS, reports_seen_by
from exchange.authority.models import AuthorityReport
from exchange.files.storage import download
from exchange.web.access import SignedInRequest, requires
from exchange.web.desk import ROWS
from exchange.web.grids import NO_WRAP, Column, Grid, MomentColumn, SearchFilter, grid_page


class ReportGrid(Grid):
    recorded_at = MomentColumn(_("Recorded"))
    subject = tables.Column(_("Subject"))
    text = tables.Column(_("Report"), orderable=False, attrs={"td": {"class": "passage"}})
    clause = tables.Column(_("Clause"), attrs=NO_WRAP)
    attachment = Column(
        _("Attachment"), orderable=False, linkify=lambda record: record.attachment_id and _link_to(record)
    )
    mailed_to = tables.Column(_("Mailed to"), default=_("Not mailed"))


def _link_to(report: AuthorityReport) -> str:
    return reverse("authority-attachment", args=[report.pk])


class ReportFilters(django_filters.FilterSet):
    q = SearchFilter("subject", "text", "clause")


def unsent_reports(request: SignedInRequest) -> dict[str, object]:
    return {"unsent": reports_seen_by(request.user).filter(mailed_to="").count()}


def latest_reports(request: SignedInRequest) -> dict[str, object]:
    reports = reports_seen_by(request.user)[:ROWS]
    return {"table": ReportGrid(reports, request=request, orderable=False, exclude=["mailed_to"])}


@requires(*READERS)
def attachment(request: SignedInRequest, pk: int) -> HttpResponseBase:
    return _enclosure(get_object_or_404(reports_seen_by(request.user), pk=pk))


def _enclosure(report: AuthorityReport) -> HttpResponseBase:
    if report.attachment is None:
        raise Http404
    return download(report.attachment)


@requires(*READERS)
def report_list(request: SignedInRequest) -> HttpResponseBase:
    return grid_page(
        request,
        reports_seen_by(request.user),
        title=_("Reports to the supervisory authority"),
        grid=ReportGrid,
        filters=ReportFilters,
        template="authority/reports.html",
        address=settings.AUTHORITY_EMAIL,
    )


class AuthorityReportSerializer(serializers.ModelSerializer[AuthorityReport]):
    attachment = serializers.CharField(source="attachment.name", default=None, allow_null=True)

    class Meta:
        model = AuthorityReport
        fields = ["id", "recorded_at", "subject", "text", "clause", "attachment", "mailed_to"]


@extend_schema(tags=["authority"])
class AuthorityReports(OwnObjects[AuthorityReport], mixins.ListModelMixin):
    """What was reported to the supervisory authority, newest first. Only it and staff see any."""

    queryset = AuthorityReport.objects.none()
    serializer_class = AuthorityReportSerializer
    filterset_class = ReportFilters

    def visible_to(self, user: User) -> QuerySet[AuthorityReport]:
        return reports_seen_by(user)

    @extend_schema(responses={(200, "application/octet-stream"): bytes})
    @action(detail=True)
    def attachment(self, request: Request, pk: str) -> HttpResponseBase:
        """The file that went with the report."""
        return _enclosure(self.get_object())
