import pytest

from exchange.markets.market import Market
from tests.trading.engine.floor import ABC, TUESDAY, Floor, at, units
from trading.engine import (
    Accepted,
    Deleted,
    Engine,
    Execution,
    NewOrder,
    Reason,
    Rejected,
    Side,
    explain,
    sentence,
)

OUTSIDE_CONTINUOUS = ["08:20", "08:45", "17:02", "17:17"]


@pytest.mark.parametrize(
    ("quantity", "price", "reason", "clause", "detail"),
    [
        (0, "100", Reason.QUANTITY_NOT_POSITIVE, "XB III 7.2", ""),
        (-10, "100", Reason.QUANTITY_NOT_POSITIVE, "XB III 7.2", ""),
        (1_000_000_000, "100", Reason.QUANTITY_TOO_LARGE, "XB III 5.1.6", "999999999"),
        (15, "100", Reason.ODD_LOT, "XB III 7.2", "10"),
        (10, "0", Reason.PRICE_NOT_POSITIVE, "XB III 7.2", ""),
        (10, "100.02", Reason.OFF_TICK, "XB III 7.2", "0.05"),
    ],
)
def test_a_faulty_order_is_rejected_and_changes_nothing(quantity, price, reason, clause, detail):
    floor = Floor(Market.XBOND, tick="0.05", lot=10)
    floor.sell("s", 10, "100")
    before = floor.engine.snapshot()
    assert floor.buy("b", quantity, price) == [Rejected(floor.now, ABC, "b", reason, clause, detail)]
    assert floor.engine.snapshot() == before


def test_the_maximum_quantity_itself_is_accepted(market):
    floor = Floor(market, reference="0.01")
    assert floor.buy("b", 999_999_999, "0.01") == [
        Accepted(floor.now, ABC, "b", "M1", Side.BUY, 999_999_999, units("0.01"))
    ]


def test_the_sentence_names_the_tick_after_translation():
    [rejected] = Floor(Market.XTEND, tick="0.05").buy("b", 1, "100.01")
    assert explain(rejected) == "The price must be a multiple of the tick, 0.05."
    assert explain(rejected, lambda _: "Árlépésköz: %(detail)s") == "Árlépésköz: 0.05"


def test_every_reason_has_a_sentence():
    assert all(sentence(reason).endswith(".") for reason in Reason)


def test_an_id_stays_taken_after_its_order_fills_until_the_next_day():
    floor = Floor(Market.BETA)
    floor.buy("b", 1, "100")
    floor.sell("s", 1, "100")
    assert floor.buy("b", 1, "100") == [Rejected(floor.now, ABC, "b", Reason.DUPLICATE_ID, "BT 16.1.1")]
    floor.start(TUESDAY)
    floor.advance("10:00", TUESDAY)
    assert floor.buy("b", 1, "100") == [Accepted(floor.now, ABC, "b", "M1", Side.BUY, 1, units("100"))]


@pytest.mark.parametrize("clock", OUTSIDE_CONTINUOUS)
def test_xbond_accepts_and_deletes_an_ioc_outside_continuous_trading(clock):
    floor = Floor(Market.XBOND, "08:15")
    floor.sell("s", 5, "100")
    floor.advance(clock)
    assert floor.buy("b", 5, "100", Execution.IOC) == [
        Accepted(floor.now, ABC, "b", "M1", Side.BUY, 5, units("100"), Execution.IOC),
        Deleted(floor.now, ABC, "b", 5, Reason.IOC_UNFILLED),
    ]


@pytest.mark.clause("XT 9.1.2.1")
@pytest.mark.parametrize("clock", OUTSIDE_CONTINUOUS)
@pytest.mark.parametrize(("market", "clause"), [(Market.XTEND, "XT 9.1.2.1"), (Market.BETA, "BT 14.1.2.1")])
def test_share_markets_reject_an_ioc_outside_continuous_trading(market, clause, clock):
    floor = Floor(market, clock)
    assert floor.buy("b", 5, "100", Execution.IOC) == [
        Rejected(floor.now, ABC, "b", Reason.IOC_OUTSIDE_CONTINUOUS, clause)
    ]


@pytest.mark.clause("XB III 15.3 post-trading")
def test_post_trading_takes_cancellations_but_no_day_order():
    floor = Floor(Market.XBOND)
    floor.buy("old", 5, "100")
    floor.advance("17:17")
    assert floor.buy("b", 5, "100") == [
        Rejected(floor.now, ABC, "b", Reason.DAY_ORDER_IN_POST_TRADING, "XB III 15.3 post-trading")
    ]
    assert floor.cancel("old") == [Deleted(floor.now, ABC, "old", 5, Reason.CANCELLED)]


@pytest.mark.parametrize("clock", ["08:14:59.999999", "17:20"])
def test_a_closed_market_takes_nothing(clock):
    floor = Floor(Market.XTEND, clock)
    closed = [Rejected(floor.now, ABC, "b", Reason.MARKET_CLOSED, "XT 15.3.4")]
    assert floor.buy("b", 5, "100") == floor.cancel("b") == closed


def test_an_unlisted_security_takes_nothing():
    floor = Floor(Market.XTEND)
    unknown = [Rejected(floor.now, "XYZ", "b", Reason.UNKNOWN_SECURITY, "XT 7.2")]
    assert floor.buy("b", 5, "100", security="XYZ") == floor.cancel("b", security="XYZ") == unknown


def test_an_order_before_the_first_day_is_rejected():
    order = NewOrder(at("10:00"), ABC, "b", "M1", Side.BUY, 1, units("100"))
    assert Engine().handle(order) == [Rejected(at("10:00"), ABC, "b", Reason.UNKNOWN_SECURITY, "")]


def test_cancel_reports_the_open_quantity_once():
    floor = Floor(Market.XBOND)
    floor.buy("b", 5, "100")
    floor.sell("s", 2, "100")
    assert floor.cancel("b") == [Deleted(floor.now, ABC, "b", 3, Reason.CANCELLED)]
    for gone in ("b", "s"):
        assert floor.cancel(gone) == [Rejected(floor.now, ABC, gone, Reason.ORDER_NOT_OPEN, "XB III 12")]


def test_another_members_order_looks_like_no_order():
    floor = Floor(Market.XTEND)
    floor.buy("open", 5, "100")
    floor.sell("filled", 1, "100")
    for order_id in ("open", "filled", "never"):
        assert floor.cancel(order_id, "M2") == [
            Rejected(floor.now, ABC, order_id, Reason.UNKNOWN_ORDER, "XT 12")
        ]


def test_a_bad_listing_is_rejected():
    floor = Floor(Market.XBOND)
    assert floor.list(ABC) == [Rejected(floor.now, ABC, "", Reason.ALREADY_LISTED, "XB II 2.1")]
    assert floor.list("XYZ", tick="0") == [
        Rejected(floor.now, "XYZ", "", Reason.INVALID_LISTING, "XB II 2.2")
    ]
    assert list(floor.engine.securities) == [ABC]
