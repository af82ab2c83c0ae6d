from decimal import Decimal

import pytest

from trading.engine import Accepted, Traded
from trading.orders.models import Trade
from trading.supervision.replaying import book_before


def why(floor, user, trade):
    return floor.api(user).get(f"/api/v1/explanations/{trade.pk}/").json()


def told(explanation):
    return " ".join(f"{each['text']} [{each['clause']}]" for each in explanation["sentences"])


def lines(side, *names):
    return [tuple(line[name] for name in ("price", "quantity", *names)) for line in side]


@pytest.mark.clause("XB III 13.2")
def test_each_trade_of_a_sweep_shows_its_own_book_and_a_party_sees_no_name_or_hidden_quantity(
    floor, cast, api, browse
):
    floor.order(cast.other_trader, "sell", 5, "101", "SHARE", validity="gtc")
    iceberg = floor.order(cast.other_trader, "sell", 90000, "102", "SHARE", peak=9000, validity="gtc")
    assert iceberg.status_code == 201, iceberg.json()
    floor.at("03 10:00")
    floor.order(cast.trader, "buy", 8, "103", "SHARE")
    first, second = Trade.objects.order_by("pk")

    seller = cast.other_trader.firm.name
    assert lines(why(floor, cast.surveillance, first)["asks"], "hidden", "member") == [
        ("101", 5, 0, seller),
        ("102", 90000, 81000, seller),
    ]
    to_buyer, to_seller = why(floor, cast.trader, second), why(floor, cast.other_trader, second)
    assert (to_buyer["bids"], lines(to_buyer["asks"], "hidden", "member")) == (
        [],
        [("102", 9000, None, None)],
    )
    assert "limit of 103.00 came in, and had 3 left" in told(to_buyer)
    assert "traded at 102.00. [BT 18.9.2]" in told(to_buyer)
    assert "103" not in told(to_seller)
    page = f"/explanations/{second.pk}/"
    assert "other-trader" not in browse(cast.trader).get(page).text + str(to_buyer)
    assert seller in browse(cast.supervisor).get(page).text

    stranger = cast.new_trader("stranger")
    assert (browse(stranger).get(page).status_code, api(stranger).get(f"/api/v1{page}").status_code) == (
        404,
        404,
    )
    assert api(cast.trader).get("/api/v1/supervision/trades/").json()["results"] == []
    found = api(cast.surveillance).get(
        f"/api/v1/supervision/trades/?day=2026-03-03&member={cast.trader.firm.pk}"
    )
    assert [each["seller"] for each in found.json()["results"]] == [seller] * 2
    assert page in browse(cast.surveillance).get("/supervision/trades/?q=share&sort=buyer").text

    replay = book_before("beta", first.sequence, floor.share.isin)
    assert [(type(step.event), len(replay.book().asks)) for step in replay.steps(first.sequence)] == [
        *((Accepted, 2), (Traded, 1), (Traded, 1))
    ]
    assert (replay.book().reference_price, list(replay.steps(first.sequence))) == (Decimal(102), [])


@pytest.mark.clause("XB III 13.6.3")
def test_trade_against_a_resting_market_order_names_the_prices_that_competed(floor, cast):
    floor.order(cast.trader, "buy", 5, None, type="market")
    floor.order(cast.trader, "buy", 5, "101")
    floor.order(cast.other_trader, "sell", 5, "99")
    text = told(why(floor, cast.supervisor, Trade.objects.get()))
    assert "highest of the reference price (100.00" in text
    assert "best limit to buy (101.00" in text
    assert "[XB III 13.6.3]" in text


@pytest.mark.clause("XB III 13.5.2")
def test_auction_is_listed_once_with_its_table_and_deciding_step(floor, cast, api, browse):
    floor.at("02 17:01")
    floor.order(cast.trader, "buy", 10, "101", at_close=True)
    floor.order(cast.other_trader, "sell", 3, "99")
    floor.order(cast.other_trader, "sell", 4, "100")
    floor.at("02 17:06")
    floor.order(cast.other_trader, "sell", 1, "101", at_close=True)
    first, second, at_close = Trade.objects.order_by("pk")

    [listed] = api(cast.supervisor).get("/api/v1/supervision/auctions/").json()["results"]
    assert (listed["id"], listed["price"], listed["quantity"]) == (first.pk, "101", 7)
    explanation = why(floor, cast.trader, second)
    assert "buy surplus, and this is the highest. [XB III 13.5.2]" in told(explanation)
    rows = [(row["price"], row["executable"]) for row in explanation["auction"]["rows"]]
    assert rows == [("101", 7), ("100", 7), ("99", 3)]
    assert lines(explanation["asks"]) == [("99", 3), ("100", 4)]
    assert "[XB III 15.3 trade-at-close]" in told(why(floor, cast.trader, at_close))
    supervisor = browse(cast.supervisor)
    assert f"/explanations/{first.pk}/" in supervisor.get("/supervision/auctions/").text
    assert "XB III 13.5.2" in supervisor.get(f"/explanations/{first.pk}/").text
