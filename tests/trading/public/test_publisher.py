import re

import pytest

from trading.orders.models import Trade
from trading.public import publisher
from trading.public.models import DailyPrice, PublicQuote, PublicTrade
from trading.public.publisher import publish_due

TRADES = "/api/v1/public/trades/"


@pytest.mark.clause("XB III 20.2")
@pytest.mark.parametrize(("security", "due"), [("BOND", "10:15:00"), ("SHARE", "10:20:00")])
def test_trade_is_published_when_its_markets_delay_has_passed(floor, travel, client, security, due):
    floor.trade(3, "99.85", security)
    travel(f"2026-03-02 {due[:3]}{int(due[3:5]) - 1}:59.999999")
    publish_due()
    assert client.get(TRADES).json()["results"] == []
    travel(f"2026-03-02 {due}")
    publish_due()
    publish_due()
    [trade] = client.get(TRADES).json()["results"]
    assert (trade["time"], trade["price"], trade["quantity"]) == ("2026-03-02T10:00:00+01:00", "99.85", 3)


@pytest.mark.clause("XB III 20.2")
def test_young_trade_changes_no_public_answer(floor, travel, client):
    floor.trade(3, "99")
    travel("2026-03-02 10:30")
    floor.turn()
    paths = ["/", f"/securities/{floor.bond.isin}/", "/trades/", "/trades/?export=csv", TRADES]
    paths += ["/api/v1/public/daily-prices/", "/api/v1/public/securities/"]

    def answers():
        publish_due()
        found = [client.get(path) for path in paths]
        return [(re.sub(rb'token" value="\w+', b"", each.getvalue()), each.headers) for each in found]

    before = answers()
    floor.trade(7, "101")
    assert answers() == before


def test_public_phase_waits_out_the_delay_too(floor, travel):
    for moment, phase in [("17:14:59", "continuous"), ("17:15:00", "closing-call")]:
        travel(f"2026-03-02 {moment}")
        floor.turn()
        publish_due()
        assert PublicQuote.objects.get(security=floor.bond).phase == phase


@pytest.mark.clause("XB I 9 open and close")
def test_day_opens_with_its_first_trade_and_closes_with_its_last(floor, travel, monkeypatch):
    monkeypatch.setattr(publisher, "BATCH", 2)
    for quantity, price in [(1, "100.5"), (2, "102"), (3, "99"), (4, "100"), (5, "101")]:
        floor.trade(quantity, price)
    travel("2026-03-04 10:00")
    floor.turn()
    floor.trade(1, "103.02")
    travel("2026-03-04 11:00")
    publish_due()

    days = DailyPrice.objects.values_list("day__day", "open", "high", "low", "close", "volume", "trades")
    assert [tuple(map(float, day)) for day in days] == [
        (4, 103.02, 103.02, 103.02, 103.02, 1, 1),
        (2, 100.5, 102, 99, 101, 15, 5),
    ]
    assert str(PublicQuote.objects.get(security=floor.bond).change) == "2.00"
    assert str(DailyPrice.objects.get(day__day=2).average) == "100.4333"  # 1,506.5 / 15


def test_average_of_the_largest_trades_does_not_overflow(floor, client):
    trade = {"market": "xbond", "security": floor.bond, "time": "2026-03-02T08:00:00Z", "auction": False}
    for price in (999_999_997, 999_999_999):
        Trade.objects.create(price=price, quantity=999_999_999, **trade)
        publish_due()
    assert client.get("/api/v1/public/daily-prices/").json()["results"][0]["average"] == "999999998"


def test_pages_of_trades_in_one_instant_lose_and_repeat_none(floor, client):
    now = floor.bond.registration_day.isoformat() + "T10:00:00Z"
    trades = [
        PublicTrade(security=floor.bond, time=now, price=1, quantity=n, auction=True) for n in range(2500)
    ]
    PublicTrade.objects.bulk_create(trades)
    seen, url = [], f"{TRADES}?page_size=700"
    while url and len(seen) <= 2500:
        page = client.get(url).json()
        seen, url = seen + [trade["quantity"] for trade in page["results"]], page["next"]
    assert seen == list(reversed(range(2500)))
