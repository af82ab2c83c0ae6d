import pytest

from tests.trading.engine.floor import ABC, Floor, told
from trading.engine import Execution, LimitTrader, ResetPrices


@pytest.mark.parametrize(
    ("market", "listed", "terms", "limits"),
    [
        ("xbond", "XB II 2.1", "XB II 2.2", "XB III 5.1"),
        ("xtend", "XT 4.2", "XT 4.2", "XT 5.1"),
        ("beta", "BT 4.3", "BT 4.4", "BT 10.1"),
    ],
)
def test_staffs_refused_commands_cite_a_clause(market, listed, terms, limits):
    floor = Floor(market)
    events = (
        floor.list(ABC) + floor.list("XYZ", lot=0) + floor.handle(LimitTrader(floor.now, "M1", "T", 0, 0))
    )
    assert [event.clause for event in events] == [listed, terms, limits]


@pytest.mark.parametrize(
    ("market", "ioc", "fok"), [("xtend", "XT 9.1.2.1", "XT 9.1.3.1"), ("beta", "BT 14.1.2.1", "BT 14.1.3.1")]
)
def test_ioc_and_fok_in_a_call_each_cite_their_own_clause(market, ioc, fok):
    floor = Floor(market, "08:45")
    events = floor.buy("b", 1, 100, Execution.IOC) + floor.buy("b", 1, 100, Execution.FOK)
    assert [event.clause for event in events] == [ioc, fok]


@pytest.mark.parametrize(("market", "clause"), [("xtend", "XT 11.3.3"), ("beta", "BT 16.3.3")])
def test_the_price_limit_cannot_be_changed_in_continuous_trading(market, clause):
    assert told(Floor(market).do(ResetPrices, price_limit=1000)) == [f"rejected reset-while-trading {clause}"]
