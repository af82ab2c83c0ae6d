from django.db.models import QuerySet
from django.http import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request

from exchange.accounts.models import User
from exchange.api.base import ExactField, OwnObjects
from exchange.tables.responses import XLSX
from surveillance.ratios import access, grids
from surveillance.ratios.models import DailyRatio, RatioReport


class DailyRatioSerializer(serializers.ModelSerializer[DailyRatio]):
    isin = serializers.CharField(source="security.isin")
    count_ratio = ExactField(whole_digits=19)
    volume_ratio = ExactField(whole_digits=19)

    class Meta:
        model = DailyRatio
        fields = [
            *("market", "day", "member", "isin", "is_market_maker", "breached"),
            *("messages", "fills", "count_ratio", "count_limit"),
            *("pieces", "filled", "volume_ratio", "volume_limit"),
        ]


class RatioReportSerializer(serializers.ModelSerializer[RatioReport]):
    class Meta:
        model = RatioReport
        fields = ["id", "member", "month", "breach_days", "sent_at"]


@extend_schema(tags=["surveillance"])
class Ratios(OwnObjects[DailyRatio], mixins.ListModelMixin):
    """Your firm's order-to-trade ratios per security and day. Surveillance sees every member's."""

    queryset = DailyRatio.objects.none()
    serializer_class = DailyRatioSerializer
    filterset_class = grids.RatioFilters
    ordering = ("-day", "pk")

    def visible_to(self, user: User) -> QuerySet[DailyRatio]:
        return access.ratios_seen_by(user)


@extend_schema(tags=["surveillance"])
class RatioReports(OwnObjects[RatioReport], mixins.ListModelMixin):
    """The monthly reports. A month with no orders has no files."""

    queryset = RatioReport.objects.none()
    serializer_class = RatioReportSerializer
    filterset_class = grids.ReportFilters

    def visible_to(self, user: User) -> QuerySet[RatioReport]:
        return access.reports_seen_by(user)

    @extend_schema(responses={(200, "application/pdf"): bytes})
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponseBase:
        return access.file_of(self.get_object(), "pdf")

    @extend_schema(responses={(200, XLSX): bytes})
    @action(detail=True)
    def xlsx(self, request: Request, pk: str) -> HttpResponseBase:
        return access.file_of(self.get_object(), "xlsx")
