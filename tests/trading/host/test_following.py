"""What happens on the security list reaches the engine by itself."""

from datetime import date
from decimal import Decimal

import pytest

from exchange.rates.services import record_exchange_rate
from listings.securities.changes import adopt
from listings.securities.models import ListChange
from listings.securities.services import amend_security
from listings.standing.models import Suspension
from listings.standing.services import delist, lift, suspend
from tests.support.securities import listed
from trading.books import books_of
from trading.host.rates import euro_rates
from trading.orders.models import Order, Trade


@pytest.mark.clause("XB II 12.1")
def test_suspension_bites_on_the_next_order_and_trading_resumes_by_auction(floor, cast, travel):
    floor.order(cast.trader, "buy", 5, "100")
    suspend(floor.bond, by=None, ground="supervisor-order", reasons="Ordered.")
    assert floor.order(cast.other_trader, "sell", 5, "100").json()["code"] == "halted"
    assert Order.objects.get().deletion_reason == "deleted-by-halt"

    lift(Suspension.objects.get(), by=None, reasons="Withdrawn.")
    floor.trade(5, "100")
    assert not Trade.objects.exists()
    travel("2026-03-02 10:03:31")
    floor.turn()
    assert Trade.objects.get().auction


@pytest.mark.parametrize("back", ["2026-03-02 17:11", "2026-03-04 10:00"])
def test_suspension_made_while_the_engine_was_down_stops_the_auction(floor, travel, back):
    travel("2026-03-02 17:01")
    floor.turn()
    floor.trade(5, "100")
    travel("2026-03-02 17:02")
    suspend(floor.bond, by=None, ground="supervisor-order", reasons="Ordered.")
    travel(back)
    floor.turn()
    assert not Trade.objects.exists()


def test_amended_tick_binds_the_next_order(floor, cast):
    amend_security(floor.share, by=None, tick=Decimal(1))
    assert floor.order(cast.trader, "buy", 5, "100.05", "SHARE").json()["code"] == "off-tick"


@pytest.mark.clause("XB II 13.10")
def test_security_trades_through_its_last_day_and_not_after(floor, cast, travel):
    delist(
        floor.bond, by=None, ground="supervisor-order", last_trading_day=date(2026, 3, 2), reasons="Ordered."
    )
    assert floor.order(cast.trader, "buy", 5, "100").status_code == 201
    travel("2026-03-03 10:00")
    floor.turn()
    assert floor.order(cast.trader, "buy", 5, "100").json()["code"] == "unknown-security"
    assert books_of("xbond") == {}


def test_tick_follows_the_price_band(floor, cast):
    amend_security(floor.share, by=None, tick_table=[["100", "0.5"]])
    answers = [floor.order(cast.trader, "buy", 5, price, "SHARE") for price in ("99.95", "100.05", "100.5")]
    assert [answer.status_code for answer in answers] == [201, 422, 201]


@pytest.mark.clause("XB III 12")
@pytest.mark.parametrize(("keep", "status"), [(True, "open"), (False, "deleted")])
def test_staff_choose_whether_a_new_lot_deletes_the_orders(floor, cast, api, keep, status):
    order = floor.order(cast.trader, "buy", 10, "100").json()
    amendment = {"security": floor.bond.isin, "lot": 5, "keep_orders": keep, "reasons": "Asked for."}
    api(cast.officer).post("/api/v1/procedures/list-amendment/", amendment, format="json")
    adopt(ListChange.objects.get(), by=cast.signatory)
    assert floor.order(cast.trader, "buy", 1, "100").json()["code"] == "odd-lot"
    assert floor.now(order)["status"] == status


@pytest.mark.clause("XB III 5.1.5")
def test_orders_are_valued_at_the_latest_rate_and_staff_are_told_of_a_gap(floor, cast, browse):
    def largest_fits(quantity):
        first, second = (
            floor.order(cast.trader, "buy", each, "100", "HUF") for each in (quantity, quantity + 1)
        )
        return first.status_code == 201 and second.json()["code"] == "value-too-large"

    def desk():
        return browse(cast.officer).get("/desk/").text

    listed("HUF", currency="HUF", face_value=Decimal(50_000_000))
    assert floor.order(cast.trader, "buy", 1, "100", "HUF").json()["code"] == "rate-missing"
    assert "There is no exchange rate of EUR" in desk()

    record_exchange_rate(cast.officer, date(2026, 2, 27), "EUR", Decimal(400))  # the Friday before
    assert largest_fits(240)  # EUR 30,000,000 is HUF 12,000,000,000
    assert "exchange rate of EUR" not in desk()
    floor.at("03 10:00")
    assert "The latest exchange rate of EUR" in desk()
    record_exchange_rate(cast.officer, date(2026, 3, 3), "EUR", Decimal(350))
    assert largest_fits(210)


def test_third_currency_is_valued_through_the_forint(cast):
    for currency, rate in [("EUR", 400), ("USD", 320)]:
        record_exchange_rate(cast.officer, date(2026, 3, 2), currency, Decimal(rate))
    assert euro_rates({"USD", "EUR", "CHF"}, date(2026, 3, 2)) == {"USD": 125_000_000}
