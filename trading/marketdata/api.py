from typing import Any

from django.http import Http404, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response

from exchange import clock
from exchange.api import streams
from exchange.api.base import caller
from exchange.errors import Unavailable
from exchange.markets.market import Market
from listings.securities.models import tradable_on
from trading.books import book_of, books_of
from trading.host.client import engine_is_up
from trading.marketdata import serializers
from trading.marketdata.feed import MarketFeed, check_open, tape
from trading.marketdata.ticks import last_tick
from trading.members.models import markets_open_to, member_seen_by

TAGS = ["market data"]


class _MarketData(streams.FeedView):
    permission_classes = [IsAuthenticated]

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        user, market = caller(request), kwargs["market"]
        if market not in Market.values and (member_seen_by(user) or markets_open_to(user)):
            raise Http404
        check_open(user, market)


def _engine_down() -> Unavailable:
    return Unavailable(_("The matching engine is not running."))


class BestPrices(_MarketData):
    @extend_schema(tags=TAGS, responses=serializers.BestPricesSerializer(many=True))
    def get(self, request: Request, market: str) -> Response:
        """Each security's phase and best prices."""
        if not engine_is_up(market):
            raise _engine_down()
        books, listed = books_of(market), tradable_on(clock.today()).filter(market=market).order_by("ticker")
        rows = [
            vars(book)
            | {"ticker": ticker}
            | {"bid": next(iter(book.bids), None), "ask": next(iter(book.asks), None)}
            for isin, ticker in listed.values_list("isin", "ticker")
            if (book := books.get(isin))
        ]
        return Response(serializers.BestPricesSerializer(rows, many=True).data)


class Depth(_MarketData):
    @extend_schema(tags=TAGS, responses=serializers.DepthSerializer)
    def get(self, request: Request, market: str, isin: str) -> Response:
        """One book, 20 levels deep."""
        get_object_or_404(tradable_on(clock.today()), market=market, isin=isin)
        if not (engine_is_up(market) and (book := book_of(market, isin))):
            raise _engine_down()
        return Response(serializers.DepthSerializer(book).data)


class Tape(_MarketData):
    @extend_schema(
        tags=TAGS, parameters=[serializers.PageQuerySerializer], responses=serializers.TapeSerializer
    )
    def get(self, request: Request, market: str) -> Response:
        """The trades after the one with this `id`, oldest first. Without `after`, the latest.

        The events tell you when a trade that you already have is cancelled.
        """
        return Response(vars(tape(market, **streams.asked(serializers.PageQuerySerializer, request))))


class Events(_MarketData):
    @extend_schema(
        tags=TAGS, parameters=[serializers.PageQuerySerializer], responses=serializers.TickPageSerializer
    )
    def get(self, request: Request, market: str) -> Response:
        """Trades, cancellations and changes of phase, in the order in which they happened."""
        feed = MarketFeed(market, **streams.asked(serializers.PageQuerySerializer, request))
        return Response(vars(feed.page(caller(request))))


class Stream(_MarketData):
    @extend_schema(
        tags=TAGS,
        parameters=[serializers.StreamQuerySerializer, streams.LAST_EVENT_ID],
        responses={(200, streams.MEDIA_TYPE): serializers.TickSerializer},
    )
    def get(self, request: Request, market: str) -> HttpResponseBase:
        """The same events, server-sent, each named by its `kind`. Without `after`, from now on.

        A `book` event holds a whole book: each on connecting, then the latest of each that has changed.
        `engine` says whether the books are live, `position` passes over the events of other securities, and
        `end` says why the stream ends.
        """
        last = last_tick(market)
        query = streams.asked(serializers.StreamQuerySerializer, request)
        feed = MarketFeed(market, query.get("after", last), isin=query.get("isin", ""))
        streams.check_position(feed.after, last)
        return streams.stream(request, feed, market)
