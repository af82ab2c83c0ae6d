import json
from datetime import datetime
from decimal import Decimal
from io import StringIO

import pytest
from django.core.management import call_command

from trading.orders.models import PhaseChange, Trade

ROUTE = "/api/v1/supervision/markets/{market}/days/{day}/"


@pytest.fixture
def replayed(tmp_path):
    def replayed(content, market):
        (file := tmp_path / "day.csv").write_bytes(content)
        call_command("replay", str(file), market=market, stdout=(out := StringIO()))
        events = [json.loads(line) for line in out.getvalue().splitlines()]
        return [
            (
                datetime.fromisoformat(each["time"]),
                Decimal(each["price"]),
                each["quantity"],
                each["buy"],
                each["sell"],
            )
            for each in events
            if each["event"] == "trade"
        ]

    return replayed


def stored(*days):
    return [
        (trade.time, trade.price, trade.quantity, *(fill.order.key for fill in trade.fills.order_by("pk")))
        for trade in Trade.objects.filter(time__day__in=days).order_by("pk")
    ]


@pytest.mark.parametrize(("market", "ticker"), [("xbond", "BOND"), ("beta", "SHARE")])
def test_day_with_carried_orders_auctions_and_an_interruption_replays_to_its_trades(
    floor, cast, api, replayed, market, ticker
):
    def order(trader, side, quantity, price, **more):
        answer = floor.order(trader, side, quantity, price, ticker, confirmed=True, **more)
        assert answer.status_code == 201
        return answer.json()

    buyer, seller, security = cast.trader, cast.other_trader, floor.bond if market == "xbond" else floor.share
    floor.at("06 10:00")  # a Friday
    floor.trade(1, "103", ticker)
    overtaken = order(seller, "sell", 4, "104", validity="gtc")
    order(seller, "sell", 5, "104", validity="gtd", expires="2026-03-09")
    order(seller, "sell", 9, "103.5", validity="gtd", expires="2026-03-07")
    order(seller, "sell", 7, "115", validity="gtc")
    floor.modify(seller, overtaken, open_quantity=6)
    if market == "beta":
        order(buyer, "buy", 1, "116", validity="gtc", stop_price="115")
        order(buyer, "buy", 200, "90", validity="gtc", peak=20)
    floor.supervise(security, "reset", price_limit="40")
    floor.at("06 17:19")
    order(buyer, "buy", 2, "116", validity="gtc", restriction="closing")

    floor.at("09 08:45")
    order(buyer, "buy", 7, "104")
    for expires in ("0001-01-01", "9999-12-31"):
        floor.order(buyer, "buy", 10**13, "-1", ticker, validity="gtd", expires=expires)
    floor.at("09 10:00")
    assert floor.modify(seller, overtaken, price="103", validity="gtd").json()["code"] == "invalid-expiry"
    order(buyer, "buy", 6, "115")
    floor.at("09 10:04")
    floor.supervise(security, "release")
    floor.at("09 17:19:59")
    assert api(cast.supervisor).get(ROUTE.format(market=market, day="2026-03-09")).status_code == 422
    floor.at("10 10:00")
    floor.trade(1, "114", ticker)

    assert PhaseChange.objects.filter(phase="volatility-call").exists()
    auctions = {time for time, *_ in stored(9) if time.microsecond}
    assert len(auctions) >= 2  # with random ends
    download = api(cast.supervisor).get(ROUTE.format(market=market, day="2026-03-09"))
    assert replayed(download.getvalue(), market) == stored(9)


def test_file_starts_on_the_day_that_left_a_peak_half_used(floor, cast, browse, replayed):
    floor.order(cast.other_trader, "sell", 200, "100", "SHARE", validity="gtc", peak=20)
    floor.order(cast.trader, "buy", 5, "100", "SHARE")
    floor.at("03 10:00")
    floor.order(cast.trader, "buy", 30, "100", "SHARE")
    floor.at("03 17:20")
    call_command("export_day", "2026-03-03", market="beta", stdout=(out := StringIO()))
    assert [quantity for _, _, quantity, *_ in stored(3)] == [15, 15]
    assert replayed(out.getvalue().encode(), "beta") == stored(2, 3)

    query = {"market": "beta", "day": "2026-03-03"}
    assert (
        browse(cast.supervisor).get("/supervision/order-file/", query).getvalue().decode() == out.getvalue()
    )
    assert browse(cast.trader).get("/supervision/order-file/", query).status_code == 403
    assert floor.api(cast.trader).get(ROUTE.format(**query)).status_code == 403
    assert (
        "no record"
        in browse(cast.supervisor).get("/supervision/order-file/", query | {"day": "2026-03-01"}).text
    )
