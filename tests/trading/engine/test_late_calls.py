"""A call that a halt or an interruption has held up still gives members time to take part."""

import pytest

from tests.trading.engine.floor import Floor, at, told
from trading.engine import Halt, Release, Restriction, Resume, ScheduleAuction


def resumed(market, clock, halted="16:01"):
    floor = Floor(market, halted)
    floor.do(Halt)
    floor.advance(clock)
    return floor, told(floor.do(Resume))[1:]


def released(clock, **rules):
    floor = Floor("xtend", **rules)
    floor.trade(125)
    floor.advance(clock)
    return floor, floor.do(Release)[-1]


@pytest.mark.clause("XB III 19.8")
def test_a_resumption_just_before_the_closing_auction_keeps_its_pre_trading_and_a_whole_call():
    floor, events = resumed("beta", "17:04:50")
    assert events == ["17:04 pre-trading"]
    floor.trade(100)
    assert told(floor.advance("17:09:49")) == ["17:06 closing-call"]
    assert told(floor.advance("17:09:50"))[1:] == ["trade 1@100 b100/s100", "17:09 post-trading"]


@pytest.mark.clause("XB III 19.8")
@pytest.mark.parametrize("market", ["xbond", "beta"])
def test_a_resumption_once_the_closing_auction_is_due_goes_to_post_trading(market):
    assert resumed(market, "17:05")[1] == ["17:05 post-trading"]


@pytest.mark.clause("XB III 16.23")
@pytest.mark.parametrize(
    ("clock", "end"),
    [("17:01", "17:05"), ("17:02", "17:05"), ("17:04:55", "17:07:55"), ("17:16:59", "17:19:59")],
)
def test_the_closing_call_after_a_release_lasts_three_minutes_at_least(clock, end):
    floor, _ = released(clock)
    floor.trade(124)
    auction, *_ = floor.advance("18:00")
    assert (auction.time, auction.quantity) == (at(end), 1)


@pytest.mark.clause("XB III 16.23")
@pytest.mark.parametrize(("clock", "random_end"), [("17:17", 0), ("17:19", 0), ("17:16:30", 30)])
def test_a_closing_call_that_might_not_reach_its_auction_gives_way_to_post_trading(clock, random_end):
    assert released(clock, random_end=random_end)[1].phase == "post-trading"


@pytest.mark.clause("XB III 15.3.26")
def test_an_intraday_call_after_a_release_lasts_three_minutes_at_least():
    floor = Floor("xbond")
    floor.do(ScheduleAuction, at("10:01"), at("10:30"))
    floor.trade(125)
    floor.advance("10:29:55")
    assert floor.do(Release)[-1].until == at("10:32:55")


@pytest.mark.clause("XB III 19.8")
@pytest.mark.parametrize(
    ("market", "clock", "end"),
    [("xtend", "08:56", "09:01"), ("xtend", "08:59", "09:04"), ("xbond", "08:59", "09:02")],
)
def test_a_resumption_just_before_nine_still_holds_the_opening_auction(market, clock, end):
    floor, _ = resumed(market, clock, halted="08:40")
    floor.buy("b", 1, 100, restriction=Restriction.OPENING)
    floor.sell("s", 1, 100)
    assert told(floor.advance("10:00"))[-2:] == ["trade 1@100 b/s", f"{end} continuous"]
