from typing import Any

from django.http import Http404, HttpResponseBase
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response

from exchange.accounts.models import Firm, User
from exchange.api import streams
from exchange.api.base import caller
from exchange.errors import NotAllowed
from exchange.markets.market import Market
from trading.reports.reading import last_report, member_read_by, reports_after
from trading.reports.serializers import ReportPageSerializer, ReportSerializer
from trading.reports.writing import channel


class ReportFeed(streams.Feed):
    def __init__(self, member: Firm, market: str, after: int = 0, limit: int = streams.PAGE) -> None:
        super().__init__(after)
        self.member, self.market, self.limit = member, market, limit

    def page(self, user: User) -> streams.Page:
        if member_read_by(user) != self.member:
            raise NotAllowed(_("You no longer act for this firm."))
        excerpt = reports_after(user, self.market, self.after, self.limit)
        streams.check_position(self.after, excerpt.last)
        results = list(ReportSerializer(excerpt.reports, many=True).data)
        return streams.Page(results, excerpt.through, more=excerpt.through < excerpt.last)


class _Reports(streams.FeedView):
    permission_classes = [IsAuthenticated]

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.member = member_read_by(caller(request))
        if kwargs["market"] not in Market.values:
            raise Http404


class ReportPages(_Reports):
    @extend_schema(tags=["reports"], parameters=[streams.LimitSerializer], responses=ReportPageSerializer)
    def get(self, request: Request, market: str) -> Response:
        """All that happened to your orders and trades, oldest first, whichever way they came.

        A head trader or a drop copy gets every number. A trader gets their group's, so numbers are skipped:
        `previous` and `through` show that nothing of theirs was.
        """
        feed = ReportFeed(self.member, market, **streams.asked(streams.LimitSerializer, request))
        return Response(vars(feed.page(caller(request))))


class ReportStream(_Reports):
    @extend_schema(
        tags=["reports"],
        parameters=[streams.AfterSerializer, streams.LAST_EVENT_ID],
        responses={(200, streams.MEDIA_TYPE): ReportSerializer},
    )
    def get(self, request: Request, market: str) -> HttpResponseBase:
        """The same reports as server-sent events, each named by its `kind`. Without `after`, from now on.

        A `position` event passes over the reports of other groups. An `end` event says why the stream ends.
        """
        last = last_report(self.member, market)
        after = streams.asked(streams.AfterSerializer, request).get("after", last)
        streams.check_position(after, last)
        return streams.stream(
            request, ReportFeed(self.member, market, after), channel(market, self.member.pk)
        )
