import re

import pytest

from tests.support.deals import cancel, last_fill, make_deal
from trading.public.models import DailyPrice, PublicQuote
from trading.public.publisher import publish_due

TRADES, RESOLUTIONS = "/api/v1/public/trades/", "/api/v1/public/resolutions/"


def publish_at(floor, moment):
    floor.at(moment)
    publish_due()


def flagged(client, flag):
    return [(each["price"], each[flag]) for each in client.get(TRADES).json()["results"]]


def prices(security):
    quote, days = PublicQuote.objects.get(security=security), DailyPrice.objects.filter(security=security)
    return (
        quote.price,
        quote.previous_close,
        [(each.high, each.close, each.average, each.volume) for each in days],
    )


@pytest.mark.clause("XT 17.8")
def test_deal_is_published_flagged_and_moves_no_price_stop_or_corridor(floor, cast, client):
    floor.trade(2, "100", "SHARE")
    stop = floor.order(cast.trader, "buy", 1, "104", "SHARE", stop_price="103").json()
    before = floor.book(floor.share), floor.now(stop)
    make_deal(floor, price="120")
    publish_at(floor, "02 10:19:59")
    assert flagged(client, "negotiated") == []
    publish_at(floor, "02 10:20:00")
    assert flagged(client, "negotiated") == [("120", True), ("100", False)]
    assert prices(floor.share) == (100, None, [(100, 100, 100, 2)])
    assert (floor.book(floor.share), floor.now(stop)) == before
    assert "Negotiated" in client.get(f"/securities/{floor.share.isin}/").text


@pytest.mark.clause("XB III 20.2")
def test_cancellation_and_its_resolution_wait_out_their_own_delay(floor, client):
    paths = ["/", f"/securities/{floor.bond.isin}/", "/trades/", "/resolutions/", TRADES, RESOLUTIONS]
    paths += ["/resolutions/k-1-xbond-2026/", "/api/v1/public/daily-prices/"]

    def answers():
        publish_due()
        return [re.sub(rb'token" value="\w+', b"", client.get(path).getvalue()) for path in paths]

    floor.trade(1, "101")
    floor.at("02 10:05")
    before = answers()
    cancel(floor)
    assert answers() == before
    for moment, is_known in [("10:19:59", False), ("10:20:00", True)]:
        publish_at(floor, f"02 {moment}")
        assert flagged(client, "cancelled") == [("101", is_known)]
        assert ("K-1/XBond/2026" in client.get(RESOLUTIONS).text) is is_known
    assert prices(floor.bond) == (None, None, [])
    assert "Firm of" not in client.get("/resolutions/k-1-xbond-2026/").text
    assert "Cancelled" in client.get(f"/securities/{floor.bond.isin}/").text


@pytest.mark.clause("XB III 5.6.6")
def test_prices_are_rebuilt_without_a_cancelled_trade(floor, cast):
    floor.trade(1, "99")
    floor.at("03 10:00")
    fills = []
    for quantity, price in [(1, "100"), (3, "104"), (5, "105")]:
        floor.trade(quantity, price)
        fills.append(last_fill(cast.trader))
    cancel(floor, fills.pop())
    publish_at(floor, "03 10:15")
    yesterday = (99, 99, 99, 1)
    assert prices(floor.bond) == (104, 99, [(104, 104, 103, 4), yesterday])
    for fill in fills:
        cancel(floor, fill)
    publish_at(floor, "03 10:30")
    assert prices(floor.bond) == (99, None, [yesterday])
