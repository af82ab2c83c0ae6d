from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from exchange.web.access import SignedInRequest, allow
from exchange.web.grids import grid_page
from surveillance.ratios import access, grids

for_readers = allow(access.may_read_ratios)


@for_readers
def ratio_list(request: SignedInRequest) -> HttpResponseBase:
    return grid_page(
        request,
        access.ratios_seen_by(request.user),
        title=_("Order-to-trade ratios"),
        grid=grids.RatioGrid,
        filters=grids.RatioFilters,
        template="ratios/days.html",
    )


@for_readers
def report_list(request: SignedInRequest) -> HttpResponseBase:
    reports = access.reports_seen_by(request.user)
    title = _("Monthly reports on order-to-trade ratios")
    return grid_page(request, reports, title=title, grid=grids.ReportGrid, filters=grids.ReportFilters)


@for_readers
def report_file(request: SignedInRequest, pk: int, kind: str) -> HttpResponseBase:
    return access.file_of(get_object_or_404(access.reports_seen_by(request.user), pk=pk), kind)
