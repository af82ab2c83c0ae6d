"""The market model as a member's program meets it."""

import pytest

from listings.securities.services import amend_security
from tests.support.cases import succeeded
from tests.support.makers import making, sign_agreement
from trading.members.models import Algorithm
from trading.orders.models import Order, Trade


def prices():
    return [(trade.quantity, str(trade.price.normalize() + 0)) for trade in Trade.objects.order_by("pk")]


@pytest.mark.clause("XB III 8.3")
def test_market_order_rests_with_no_price_and_shows_as_such(floor, cast, browse):
    order = floor.order(cast.trader, "buy", 5, None, type="market").json()
    assert (order["price"], order["status"]) == (None, "open")
    assert (floor.book(floor.bond)["market_bids"], floor.book(floor.bond)["bids"]) == (5, [])
    for path in ("/desk/", "/orders/", "/orders/?export=csv", f"/orders/{order['id']}/"):
        assert b"Market" in b"".join(browse(cast.trader).get(path))


@pytest.mark.clause("XB III 7.2")
def test_order_names_its_security_by_wkn_and_keeps_every_field(floor, cast):
    amend_security(floor.bond, by=None, wkn="A1B2C3")
    colleague = cast.person("colleague", cast.trader.firm, "trader")
    Algorithm.objects.create(firm=cast.trader.firm, code="VWAP2", tested_on="2026-02-27")
    details = {
        "capacity": "agent",
        "client": "4711",
        "on_behalf_of": colleague.email,
        "text": "By phone",
        "executor": "VWAP2",
        "executor_is_algorithm": True,
        "decider": "12",
        "at_close": True,
        "validity": "gtd",
        "expires": "2026-03-04",
        "execution": "boc",
        "persistent": False,
    }
    order = floor.order(cast.trader, "buy", 5, "100", "a1b2c3", **details).json()
    assert order == order | details | {"isin": floor.bond.isin}


@pytest.mark.parametrize(
    ("fields", "status", "field"),
    [
        ({"capacity": "agent"}, 422, "client"),
        ({"client": "Kovács"}, 400, "client"),
        ({"on_behalf_of": "other-trader@test.example"}, 422, "on_behalf_of"),
        ({"executor": "Kovacs"}, 422, "executor"),
        ({"decider_is_algorithm": True}, 422, "decider"),
        ({"validity": "gtd"}, 422, "expires"),
        ({"validity": "gtd", "expires": "9999-12-31"}, 422, "expires"),
        ({"stop_price": "100.00001"}, 422, "price"),
        ({"type": "market"}, 422, "price"),
        ({"price": None}, 400, "price"),
    ],
    ids=str,
)
def test_faulty_field_is_named(floor, cast, fields, status, field):
    answer = floor.order(cast.trader, "buy", 5, **{"price": "100", "security": "SHARE"} | fields)
    assert (answer.status_code, list(answer.json()["errors"])) == (status, [field])


@pytest.mark.clause("XB III 5.1.4")
def test_price_beyond_the_corridor_needs_confirming(floor, cast):
    assert floor.order(cast.trader, "buy", 1, "110").status_code == 201
    assert floor.order(cast.trader, "buy", 1, "110.0001").json()["code"] == "price-not-confirmed"
    assert floor.order(cast.trader, "buy", 1, "110.0001", confirmed=True).status_code == 201


@pytest.mark.clause("XT 9.1.1")
def test_stop_is_unseen_until_a_trade_triggers_it(floor, cast):
    stop = floor.order(cast.trader, "buy", 7, "102", "SHARE", stop_price="101").json()
    assert (stop["waiting"], floor.book(floor.share)["bids"]) == ("trigger", [])
    floor.trade(1, "101", "SHARE")
    stop = floor.now(stop)
    assert (stop["waiting"], stop["stop_price"], bool(stop["triggered_at"])) == ("", "101", True)
    assert floor.book(floor.share)["bids"] == [{"price": "102", "quantity": 7, "orders": 1}]


@pytest.mark.clause("XT 8.11")
def test_iceberg_meets_the_lists_minimums_and_shows_its_peak_alone(floor, cast, browse):
    amend_security(floor.share, by=None, iceberg_peak=50, iceberg_quantity=500)
    assert floor.order(cast.trader, "buy", 777, "100", "SHARE", peak=49).json()["code"] == "peak-too-small"
    assert floor.order(cast.trader, "buy", 499, "100", "SHARE", peak=50).json()["code"] == "iceberg-too-small"
    floor.order(cast.trader, "buy", 777, "100", "SHARE", peak=50)
    assert floor.book(floor.share)["bids"] == [{"price": "100", "quantity": 50, "orders": 1}]
    assert ">777<" not in browse(cast.other_trader).get(f"/trading/{floor.share.isin}/").text


@pytest.mark.clause("XB III 9.2")
def test_restricted_order_sleeps_wakes_and_is_carried_over_the_night(floor, cast):
    order = floor.order(cast.trader, "buy", 5, "100", restriction="opening", validity="gtc").json()
    assert order["waiting"] == "phase"
    floor.at("03 08:45")
    assert floor.now(order)["waiting"] == ""
    assert floor.order(cast.other_trader, "sell", 2, "100", restriction="auctions").json()["waiting"] == ""
    floor.at("03 09:01")
    order = floor.now(order)
    assert (order["status"], order["waiting"], order["open_quantity"]) == ("open", "phase", 3)


@pytest.mark.clause("BT 14.1.5")
def test_strike_match_order_trades_in_the_closing_auction(floor, cast):
    assert floor.order(cast.trader, "buy", 5, "101", "SHARE", bound="99").json()["waiting"] == "phase"
    floor.order(cast.other_trader, "sell", 5, "101", "SHARE")
    assert prices() == []
    floor.at("02 17:06")
    assert prices() == [(5, "101")]


def test_modification_takes_effect_once_however_often_it_is_sent(floor, cast):
    order = floor.order(cast.trader, "buy", 5, "99").json()
    floor.order(cast.other_trader, "sell", 2, "100")
    for _ in range(2):
        new = floor.modify(cast.trader, order, request_id="same", price="100", open_quantity=8).json()
        assert (new["price"], new["quantity"], new["filled"], new["open_quantity"]) == ("100", 8, 2, 6)
    assert floor.modify(cast.trader, order, open_quantity=1, text="Less").json()["quantity"] == 3
    floor.order(cast.other_trader, "sell", 2, "100")
    assert (floor.now(order)["status"], floor.now(order)["text"]) == ("filled", "Less")
    assert floor.modify(cast.trader, order, price="99").json()["code"] == "order-not-open"


@pytest.mark.clause("XB III 10.1")
def test_refused_modification_leaves_the_order_as_it_was(floor, cast):
    order = floor.order(cast.trader, "buy", 5, "99").json()
    assert floor.modify(cast.trader, order, price="98", persistent=False).json()["code"] == "not-modifiable"
    assert floor.modify(cast.trader, order).status_code == 422
    assert floor.modify(cast.other_trader, order, price="98").status_code == 404
    assert floor.now(order) == order
    assert floor.modify(cast.trader, order, type="market").json()["price"] is None


@pytest.mark.clause("XB III 7.3")
def test_only_a_designated_member_quotes_and_its_new_quote_replaces_the_last(floor, cast, api):
    def quote(name, bid):
        sides = {"bid_price": bid, "bid_quantity": 3, "ask_price": "101", "ask_quantity": 4}
        body = {"client_order_id": name, "security": "BOND", **sides}
        return api(cast.trader).post("/api/v1/quotes/", body, format="json")

    assert quote("q1", "99").status_code == 403
    assert floor.order(cast.trader, "buy", 1, "90", capacity="market-maker").status_code == 403
    sign_agreement(floor, cast.trader)
    first = quote("q1", "99").json()
    second = quote("q2", "99.5").json()
    assert (quote("q2", "99.5").status_code, quote("q2", "98").status_code) == (200, 409)
    assert floor.now(first["ask"])["deletion_reason"] == "replaced"
    assert floor.book(floor.bond)["bids"] == [{"price": "99.5", "quantity": 3, "orders": 1}]
    assert floor.modify(cast.trader, second["bid"], price="99").json()["code"] == "quote-not-modifiable"
    assert floor.order(cast.trader, "buy", 1, "90", client_order_id="q2:bid").status_code == 201

    api(cast.trader).delete(f"/api/v1/orders/{second['bid']['id']}/")
    assert floor.now(second["ask"])["status"] == "cancelled"
    succeeded(
        making(floor, cast.supervisor, "terminate", member=cast.trader.firm.pk, reason="A missed month.")
    )
    assert quote("q3", "99").status_code == 403


@pytest.mark.clause("XB III 5.1.5")
def test_firms_own_limit_binds_the_traders_next_order_and_modification(floor, cast, api, browse):
    order, route = floor.order(cast.trader, "buy", 2, "100").json(), f"trader-limits/{cast.trader.pk}/"
    for stranger in (cast.other_trader, cast.supervisor):
        assert api(stranger).put(f"/api/v1/{route}", {"maximum_quantity": 1}).status_code == 404
    assert api(cast.trader).put(f"/api/v1/{route}", {"maximum_value": "300000"}).status_code == 200
    assert floor.order(cast.trader, "buy", 3, "100").status_code == 201
    assert floor.order(cast.trader, "buy", 3, "100.0001").json()["code"] == "trader-value-limit"
    assert floor.modify(cast.trader, order, open_quantity=4).json()["code"] == "trader-value-limit"

    assert ">10<" in browse(cast.trader).post(f"/{route}", {"maximum_quantity": "10"}, follow=True).text
    assert floor.order(cast.trader, "buy", 10, "100").status_code == 201
    assert floor.order(cast.trader, "buy", 11, "100", "SHARE").json()["code"] == "trader-quantity-limit"
    assert Order.objects.count() == 3
