from dataclasses import replace

import pytest

from tests.trading.engine.floor import Floor, at, told, units
from trading.engine import (
    WHOLE_MARKET,
    Amend,
    ChangeHours,
    Execution,
    Halt,
    HaltKind,
    Kind,
    Release,
    Restriction,
    Resume,
    ScheduleAuction,
    Validity,
    Withdraw,
)

IOC, FOK = Execution.IOC, Execution.FOK

SURPLUS = Restriction.SURPLUS


def balancing():
    floor = Floor("xtend", "08:45")
    floor.buy("b", 10, 100)
    floor.sell("s", 4, 100)
    assert told(floor.advance("09:00"))[1:] == ["trade 4@100 b/s", "09:00 balancing"]
    return floor


def change_hours(floor, **hours):
    schedule = replace(floor.engine.schedule, **{name: at(clock) for name, clock in hours.items()})
    return told(floor.handle(ChangeHours(floor.now, schedule)))


@pytest.mark.clause("XT 15.3.23")
def test_balancing_trades_the_surplus_at_the_auction_price_until_it_is_gone():
    floor = balancing()
    assert floor.view().surplus == 6
    assert told(floor.sell("s1", 7, 99, FOK, restriction=SURPLUS)) == [
        "accepted s1",
        "deleted s1 7 fok-unfilled",
    ]
    assert told(floor.sell("s2", 1, 101, IOC, restriction=SURPLUS)) == [
        "accepted s2",
        "deleted s2 1 ioc-unfilled",
    ]
    assert told(floor.sell("s3", 7, 99, IOC, restriction=SURPLUS)) == [
        "accepted s3",
        "trade 6@100 b/s3",
        "deleted s3 1 ioc-unfilled",
        "09:00 continuous",
    ]


@pytest.mark.clause("XT 15.3.23")
def test_balancing_takes_nothing_else_and_lasts_two_minutes():
    floor = balancing()
    refused = floor.sell("s1", 1, 100, IOC) + floor.cancel("b") + floor.modify("b", quantity=1)
    assert told(refused) == ["rejected balancing XT 15.3.23"] * 3
    assert told(floor.sell("s1", 1, 100, restriction=SURPLUS)) == ["rejected surplus-not-immediate XT 9.2.6"]
    assert told(floor.advance("09:05")) == ["09:02 continuous"]
    assert told(floor.sell("s1", 1, 100, IOC, restriction=SURPLUS)) == [
        "rejected surplus-outside-balancing XT 9.2.6"
    ]


@pytest.mark.clause("XB III 15.3 trade-at-close")
def test_flagged_orders_trade_at_the_closing_price_by_time_alone():
    floor = Floor("xbond", "17:01")
    floor.trade(100)
    assert told(floor.advance("17:05"))[-1] == "17:05 trade-at-close"
    floor.buy("unflagged", 1, 103)
    floor.quote("q", 102, 104)
    floor.buy("too-low", 1, 99, at_close=True)
    floor.buy("first", 1, 100, at_close=True)
    floor.buy("second", 1, at_close=True)
    assert floor.depth() == (["2@100"], [])
    assert told(floor.sell("s1", 1, 98)) == ["accepted s1"]
    assert told(floor.sell("s2", 3, 98, at_close=True)) == [
        "accepted s2",
        "trade 1@100 first/s2",
        "trade 1@100 second/s2",
    ]
    assert told(floor.advance("17:16")) == ["17:15 post-trading"]


@pytest.mark.clause("XB III 15.3 trade-at-close")
def test_there_is_no_trade_at_close_after_an_auction_at_or_past_its_end():
    floor = Floor("xbond", "17:01")
    floor.trade(125)
    floor.advance("17:15")
    assert told(floor.do(Release))[-1] == "17:15 post-trading"


@pytest.mark.clause("XB III 15.3 post-trading")
def test_post_trading_takes_orders_for_later_days_but_no_quote():
    floor = Floor("xbond", "17:16")
    assert told(floor.quote("q", 99, 101)) == ["rejected quote-in-post-trading XB III 15.3 post-trading"]
    assert told(floor.buy("b", 1, 99, validity=Validity.GTC)) == ["accepted b"]


@pytest.mark.clause("XB III 15.3.26")
def test_a_scheduled_intraday_auction_works_as_the_opening_one():
    floor = Floor("xbond")
    assert told(floor.do(ScheduleAuction, at("12:00"), at("12:10"))) == ["auctionscheduled"]
    for start, end in [("09:59", "10:30"), ("12:09", "12:20"), ("16:50", "17:00")]:
        assert told(floor.do(ScheduleAuction, at(start), at(end))) == [
            "rejected invalid-auction-time XB III 15.3.26"
        ]
    floor.buy("b", 5, 100, restriction=Restriction.INTRADAY)
    floor.sell("s", 2, 100)
    assert told(floor.advance("16:00")) == [
        "12:00 intraday-call",
        "woken b",
        "auction 2@100 XB III 13.5.1",
        "trade 2@100 b/s",
        "12:10 continuous",
        "slept b",
    ]


@pytest.mark.clause("XB III 18.2")
def test_staff_shorten_the_day_and_drop_phases_but_cannot_change_the_past():
    floor = Floor("xbond")
    assert (
        change_hours(floor, continuous="11:00")
        == change_hours(floor, closing_call="17:06")
        == ["rejected invalid-hours XB III 18.2"]
    )
    assert change_hours(
        floor, closing_call="12:00", closing_auction="12:00", post_trading="12:00", close="12:20"
    ) == ["hourschanged"]
    assert told(floor.advance("18:00")) == ["12:00 post-trading", "12:20 closed"]


@pytest.mark.clause("XB III 18.2")
def test_a_dropped_opening_call_still_uncrosses_the_book():
    floor = Floor("xbond", "08:20", random_end=30)
    floor.trade(100)
    change_hours(floor, opening_call="09:00")
    assert told(floor.advance("09:00"))[2:] == ["trade 1@100 b100/s100", "09:00 continuous"]


@pytest.mark.clause("XB III 18.2")
@pytest.mark.clause("XB III 19.7")
def test_the_day_is_extended_only_after_a_technical_halt():
    floor = Floor("xbond")
    assert change_hours(floor, close="18:00") == ["rejected extension-without-halt XB III 19.5"]
    floor.buy("b", 1, 99, validity=Validity.GTC)
    assert told(floor.handle(Halt(floor.now, WHOLE_MARKET, HaltKind.TECHNICAL))) == [
        "haltchanged",
        "deleted b 1 deleted-by-halt",
        "10:00 halted",
    ]
    assert change_hours(floor, close="18:00") == ["hourschanged"]
    assert told(floor.advance("19:00")) == ["18:00 closed"]


@pytest.mark.clause("XT 11.2.5")
def test_a_halt_deletes_what_is_not_persistent_and_lasts_until_every_halt_is_lifted():
    floor = Floor("xtend")
    floor.buy("stays", 1, 98)
    floor.buy("goes", 1, 98, persistent=False)
    floor.quote("q", 99, 101, 1)
    deleted = [f"deleted {name} 1 deleted-by-halt" for name in ("q:bid", "goes", "q:ask")]
    assert told(floor.do(Halt)) == ["haltchanged", *deleted, "10:00 halted"]
    floor.handle(Halt(floor.now, WHOLE_MARKET, HaltKind.TECHNICAL))
    assert told(floor.do(Resume)) == ["haltchanged"]
    assert told(floor.handle(Resume(floor.now, WHOLE_MARKET, HaltKind.TECHNICAL))) == [
        "haltchanged",
        "10:00 pre-trading",
    ]


@pytest.mark.clause("XB III 12")
def test_staff_choose_whether_a_new_lot_deletes_orders_but_not_a_new_tick_or_a_withdrawn_type():
    floor = Floor("xtend")
    floor.buy("plain", 3, 99)
    floor.buy("stop", 3, 99, stop_price=101)
    assert told(floor.do(Withdraw, (Kind.STOP,))) == ["deleted stop 3 type-withdrawn", "withdrawn"]
    assert told(floor.buy("stop2", 3, 99, stop_price=101)) == ["rejected not-offered XT 7.2"]
    assert told(floor.do(Amend, units("0.01"), 2, units(100), "EUR", keep_orders=True)) == ["amended"]
    assert told(floor.do(Amend, units(1), 2, units(100), "EUR", keep_orders=True)) == [
        "deleted plain 3 terms-changed",
        "amended",
    ]
