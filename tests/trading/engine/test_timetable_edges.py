"""Changes to the day's timetable, at the very moment where one phase gives way to another."""

from dataclasses import replace

import pytest

from tests.trading.engine.floor import ABC, TUESDAY, Floor, at, told
from trading.engine import (
    WHOLE_MARKET,
    ChangeHours,
    Freeze,
    Halt,
    HaltKind,
    PhaseChanged,
    Release,
    Resume,
    ScheduleAuction,
    Validity,
)

CHANGED, INVALID_HOURS = "hourschanged", "rejected invalid-hours XB III 18.2"


def change_hours(floor, **hours):
    schedule = replace(floor.engine.schedule, **{name: at(clock) for name, clock in hours.items()})
    return told(floor.handle(ChangeHours(floor.now, schedule)))


@pytest.mark.clause("XB III 18.2")
def test_a_day_without_pre_trading_starts_with_the_opening_call():
    floor = Floor("xbond", "08:00")
    change_hours(floor, pre_trading="08:30")
    assert told(floor.advance("08:45")) == ["08:30 opening-call"]


@pytest.mark.clause("XB III 18.2")
def test_a_day_without_post_trading_closes_after_its_closing_call():
    floor = Floor("xtend")
    floor.buy("b", 1, 99)
    change_hours(floor, close="17:05")
    assert told(floor.advance("18:00")) == ["17:00 closing-call", "deleted b 1 expired", "17:05 closed"]


@pytest.mark.clause("XB III 18.2")
def test_a_phase_can_be_brought_forward_to_this_moment_but_not_put_off_once_begun():
    floor = Floor("xbond")
    assert change_hours(floor, closing_call="10:00") == [CHANGED, "10:00 closing-call"]
    assert change_hours(floor, closing_call="11:00") == [INVALID_HOURS]


@pytest.mark.clause("XB III 18.2")
def test_new_hours_keep_the_random_end_and_leave_a_day_to_trade_in():
    floor = Floor("xbond", "08:00")
    longer = replace(floor.engine.schedule, random_end=1)
    assert told(floor.handle(ChangeHours(floor.now, longer))) == [INVALID_HOURS]
    phases = ("opening_call", "continuous", "closing_call", "closing_auction", "post_trading", "close")
    assert change_hours(floor, **dict.fromkeys(phases, "08:15")) == [INVALID_HOURS]


@pytest.mark.clause("XB III 15.3.26")
def test_intraday_auctions_may_start_at_once_and_follow_each_other_without_a_gap():
    floor = Floor("xbond")
    assert told(floor.do(ScheduleAuction, at("11:00"), at("11:00"))) == [
        "rejected invalid-auction-time XB III 15.3.26"
    ]
    for start, end in (("12:00", "12:10"), ("11:50", "12:00"), ("12:10", "12:20")):
        assert told(floor.do(ScheduleAuction, at(start), at(end))) == ["auctionscheduled"]
    assert told(floor.do(ScheduleAuction, at("10:00"), at("10:10"))) == [
        "auctionscheduled",
        "10:00 intraday-call",
    ]


@pytest.mark.clause("XB III 15.3.26")
def test_an_intraday_auction_lapses_if_an_interruption_lasts_to_its_end():
    floor = Floor("xbond")
    floor.do(ScheduleAuction, at("10:01"), at("10:03"))
    floor.trade(111)
    assert told(floor.advance("10:03"))[2:] == ["10:03 continuous"]


@pytest.mark.clause("XB III par. 1")
@pytest.mark.parametrize("call", ["interruption", "intraday", "reopening"])
def test_every_unscheduled_call_draws_its_random_end_per_security(call):
    floor = Floor("xbond", random_end=30)
    floor.list("XYZ")
    events = []
    for security in (ABC, "XYZ"):
        if call == "interruption":
            events += floor.sell("s", 1, 111, security=security) + floor.buy("b", 1, 111, security=security)
        elif call == "intraday":
            events += floor.handle(ScheduleAuction(floor.now, security, floor.now, at("10:03")))
        else:
            floor.handle(Halt(floor.now, security))
            events += floor.handle(Resume(floor.now, security))
    first, second = (event.until for event in events if isinstance(event, PhaseChanged))
    assert first != second
    assert all(at("10:03") <= end <= at("10:03:30") for end in (first, second))


@pytest.mark.clause("XB III 16.22")
def test_a_release_just_as_the_closing_call_would_end_still_gives_a_whole_call():
    floor = Floor("xbond")
    floor.trade(125)
    floor.advance("17:05")
    assert floor.do(Release)[-1].until == at("17:08")


@pytest.mark.clause("XB III 19.8")
@pytest.mark.parametrize(
    ("market", "resumed", "phase"), [("xbond", "08:57", "opening-call"), ("xbond", "17:02", "closing-call")]
)
def test_trading_resumes_in_a_scheduled_call_that_has_just_enough_time_left(market, resumed, phase):
    floor = Floor(market, "08:40")
    floor.do(Halt)
    floor.advance(resumed)
    assert told(floor.do(Resume)) == ["haltchanged", f"{resumed} {phase}"]


@pytest.mark.clause("XB III 19.1")
def test_a_cancellation_still_pending_at_the_close_is_carried_out():
    floor = Floor("xbond")
    floor.sell("s", 1, 125)
    floor.buy("b", 1, 125, validity=Validity.GTC)
    floor.advance("10:03")
    floor.do(Freeze)
    floor.cancel("b")
    assert told(floor.advance("18:00")) == ["deleted b 1 cancelled", "deleted s 1 expired", "17:20 closed"]


@pytest.mark.clause("XT 9.1.1")
def test_a_stop_triggered_by_a_released_auction_enters_at_once():
    floor = Floor("xtend")
    floor.buy("stop", 1, 120, stop_price=120)
    floor.trade(125)
    floor.advance("10:03")
    assert told(floor.do(Release))[-3:] == ["triggered stop", "10:03 continuous", "woken stop"]


@pytest.mark.clause("XB III 18.2")
def test_a_closing_auction_at_the_very_close_still_trades():
    floor = Floor("xtend", "17:01")
    change_hours(floor, close="17:05")
    floor.trade(100)
    assert told(floor.advance("18:00"))[1:] == ["trade 1@100 b100/s100", "17:05 closed"]


@pytest.mark.clause("XB III 19.8")
def test_a_stop_limit_that_waited_out_a_halt_enters_when_it_is_lifted():
    floor = Floor("xtend", "08:45")
    floor.buy("stop", 1, 99, stop_price=100)
    floor.buy("b", 2, 100)
    floor.sell("s", 1, 100)
    assert told(floor.advance("09:00"))[-2:] == ["triggered stop", "09:00 balancing"]
    floor.do(Halt)
    assert told(floor.do(Resume)) == ["haltchanged", "09:00 pre-trading", "woken stop"]


@pytest.mark.clause("XB III 18.2")
@pytest.mark.parametrize(
    ("halted", "kind", "answer"),
    [
        (ABC, HaltKind.TECHNICAL, CHANGED),
        (WHOLE_MARKET, HaltKind.TECHNICAL, CHANGED),
        (ABC, HaltKind.SUSPENSION, "rejected extension-without-halt XB III 19.5"),
    ],
)
def test_only_a_technical_halt_that_lasts_overnight_lets_the_next_day_be_extended(halted, kind, answer):
    floor = Floor("xbond")
    floor.handle(Halt(floor.now, halted, kind))
    floor.next_day("10:00")
    longer = replace(floor.engine.schedule, close=at("18:00", TUESDAY))
    assert told(floor.handle(ChangeHours(floor.now, longer))) == [answer]


@pytest.mark.clause("XB III 15.3.26")
def test_an_intraday_auction_held_up_by_an_interruption_runs_once_for_the_time_left():
    floor = Floor("xbond")
    floor.do(ScheduleAuction, at("10:01"), at("10:10"))
    floor.trade(111)
    assert told(floor.advance("10:05"))[2:] == ["10:03 intraday-call"]
    assert floor.engine.controls(ABC).auctions == ()
    assert told(floor.advance("10:20")) == ["10:10 continuous"]


@pytest.mark.clause("XB III 18.2")
def test_a_later_suspension_does_not_take_away_the_right_to_extend_the_day():
    floor = Floor("xbond")
    floor.handle(Halt(floor.now, WHOLE_MARKET, HaltKind.TECHNICAL))
    floor.do(Halt)
    assert change_hours(floor, close="18:00") == [CHANGED]


@pytest.mark.clause("XB III 15.3.26")
def test_an_intraday_auction_still_follows_an_interruption_that_was_extended_after_its_start():
    floor = Floor("xbond")
    floor.do(ScheduleAuction, at("10:01"), at("10:30"))
    floor.trade(125)
    floor.advance("10:05")
    assert told(floor.do(Release))[-1] == "10:05 intraday-call"
