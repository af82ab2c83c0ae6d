from datetime import date

import pytest

from tests.trading.engine.floor import ABC, Floor, told, units
from trading.engine import (
    PLAIN,
    Details,
    Execution,
    Modified,
    OrderType,
    Reason,
    Restriction,
    Traded,
    Validity,
)

IOC, FOK, BOC = Execution.IOC, Execution.FOK, Execution.BOC


@pytest.mark.clause("XB III 11.1.2")
@pytest.mark.parametrize(
    ("terms", "change", "keeps"),
    [
        ({}, {"quantity": 199}, True),
        ({}, {"quantity": 201}, False),
        ({}, {"price": 100, "details": Details(text="new")}, True),
        ({}, {"validity": Validity.GTC}, False),
        ({"validity": Validity.GTC}, {"expires": "2026-12-18"}, True),
        ({"validity": Validity.GTD, "expires": "2026-12-17"}, {"expires": "2026-12-18"}, False),
        ({"peak": 20}, {"peak": 19}, True),
        ({"peak": 20}, {"peak": 21}, False),
        ({}, {"restriction": Restriction.MAIN}, True),
        ({"restriction": Restriction.MAIN}, {"restriction": Restriction.NONE}, False),
    ],
)
def test_only_a_change_that_asks_for_more_loses_time_priority(terms, change, keeps):
    floor = Floor("xtend")
    floor.buy("first", 200, 100, **terms)
    floor.buy("second", 200, 100)
    assert told(floor.modify("first", **change)) == [
        f"modified first {'in place' if keeps else 'to the back'}"
    ]
    assert told(floor.sell("s", 1, 100)) == ["accepted s", f"trade 1@100 {'first' if keeps else 'second'}/s"]


@pytest.mark.clause("XB III 11.1.2")
def test_a_modification_through_the_other_side_trades(market):
    floor = Floor(market)
    floor.sell("s", 2, 101)
    floor.buy("b", 5, 99)
    assert floor.modify("b", price=102) == [
        Modified(floor.now, ABC, "b", 5, units(102), Execution.NONE, PLAIN, keeps_priority=False),
        Traded(floor.now, ABC, units(101), 2, "b", "s"),
    ]
    assert floor.depth() == (["3@102"], [])
    assert floor.modify("s", quantity=1)[0].reason is Reason.ORDER_NOT_OPEN


@pytest.mark.clause("XB III 10.1")
@pytest.mark.parametrize(
    ("market", "terms", "change", "answer"),
    [
        ("xbond", {}, {"persistent": False}, ["rejected not-modifiable XB III 10.1"]),
        ("xbond", {}, {"at_close": True}, ["rejected not-modifiable XB III 10.1"]),
        ("xbond", {}, {"restriction": Restriction.CLOSING}, ["rejected not-modifiable XB III 10.1"]),
        ("xbond", {}, {"type": OrderType.MARKET}, ["modified b to the back", "trade 2@101 b/s"]),
        ("xbond", {}, {"execution": IOC}, ["modified b in place", "deleted b 5 ioc-unfilled"]),
        ("xbond", {"execution": BOC}, {"execution": IOC}, ["rejected not-modifiable XB III 10.1"]),
        ("xbond", {"execution": BOC}, {"price": 101}, ["rejected boc-would-trade XB III 9.1.2"]),
        ("xtend", {}, {"type": OrderType.MARKET}, ["rejected market-order-cannot-rest XT 8.3"]),
        (
            "xtend",
            {},
            {"type": OrderType.MARKET, "execution": FOK},
            ["modified b to the back", "deleted b 5 fok-unfilled"],
        ),
        ("xtend", {}, {"stop_price": 102}, ["rejected not-modifiable XT 10.1"]),
        ("xtend", {"stop_price": 102}, {"type": OrderType.MARKET}, ["modified b to the back"]),
        ("xtend", {}, {"restriction": Restriction.CLOSING}, ["modified b in place", "slept b"]),
        (
            "xtend",
            {"restriction": Restriction.CLOSING},
            {"restriction": Restriction.MAIN, "price": 101},
            ["modified b to the back", "woken b", "trade 2@101 b/s"],
        ),
    ],
)
def test_what_each_market_lets_a_member_change(market, terms, change, answer):
    floor = Floor(market)
    floor.sell("s", 2, 101)
    floor.buy("b", 5, 99, **terms)
    before = floor.engine.snapshot()
    assert told(floor.modify("b", **change)) == answer
    assert (floor.engine.snapshot() == before) is answer[0].startswith("rejected")


@pytest.mark.clause("XT 9.3.2")
@pytest.mark.parametrize(
    ("market", "terms", "answer"),
    [
        ("xtend", {"expires": "2027-12-08"}, "accepted b"),
        ("xtend", {"expires": "2027-12-09"}, "rejected validity-too-long XT 9.3.2"),
        ("xbond", {"expires": "2040-01-01", "persistent": False}, "accepted b"),
        ("xtend", {"expires": "2026-12-13"}, "rejected invalid-expiry XT 9.3.2"),
        ("xtend", {}, "rejected invalid-expiry XT 9.3.2"),
        (
            "xtend",
            {"expires": "2026-12-15", "persistent": False},
            "rejected non-persistent-not-day XT 11.2.4",
        ),
    ],
)
def test_the_last_possible_day_is_entry_plus_359(market, terms, answer):
    assert told(Floor(market).buy("b", 1, 99, validity=Validity.GTD, **terms)) == [answer]


@pytest.mark.clause("XT 9.3.2")
def test_orders_are_carried_over_nights_and_holidays_until_their_last_day():
    floor = Floor("xtend")
    floor.buy("today", 1, 99, validity=Validity.GTD, expires="2026-12-14")
    floor.buy("saturday", 1, 99, validity=Validity.GTD, expires="2026-12-19")
    floor.buy("open", 1, 99, validity=Validity.GTC)
    assert told(floor.advance("18:00"))[-2:] == ["deleted today 1 expired", "17:20 closed"]
    assert told(floor.next_day("08:15", date(2026, 12, 21))) == [
        "deleted saturday 1 expired",
        "08:15 pre-trading",
    ]
    assert told(floor.next_day("18:00", date(2027, 12, 7)))[-2:] == ["17:05 post-trading", "17:20 closed"]
    assert told(floor.next_day("18:00", date(2027, 12, 8)))[-2:] == ["deleted open 1 expired", "17:20 closed"]
