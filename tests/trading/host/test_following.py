"""What happens on the security list reaches the engine by itself."""

from datetime import date
from decimal import Decimal

import pytest

from listings.securities.services import amend_security
from listings.standing.models import Suspension
from listings.standing.services import delist, lift, suspend
from trading.books import books_of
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
