import pytest

from exchange.markets.market import Market
from tests.trading.engine.floor import ABC, TUESDAY, Floor, at, units
from trading.engine import (
    Amend,
    Amended,
    Deleted,
    Delist,
    Delisted,
    Halt,
    HaltChanged,
    Phase,
    PhaseChanged,
    Reason,
    Resume,
    Traded,
)


def halt(floor):
    return floor.handle(Halt(floor.now, ABC))


def resume(floor):
    return floor.handle(Resume(floor.now, ABC))


def phases(events):
    return [(event.time, event.phase) for event in events if isinstance(event, PhaseChanged)]


@pytest.mark.clause("XB III 19.7")
def test_halt_on_xbond_deletes_every_order_and_takes_no_new_one():
    floor = Floor(Market.XBOND)
    floor.buy("b1", 5, "99")
    assert halt(floor) == [
        HaltChanged(floor.now, ABC, True),
        Deleted(floor.now, ABC, "b1", 5, Reason.DELETED_BY_HALT),
        PhaseChanged(floor.now, ABC, Phase.HALTED),
    ]
    [refusal] = floor.buy("b2", 5, "99")
    assert (refusal.reason, refusal.clause) == (Reason.HALTED, "XB III 19.7")


@pytest.mark.clause("XT 11.2.5")
def test_order_survives_a_halt_on_xtend_and_cannot_be_cancelled_during_it():
    floor = Floor(Market.XTEND)
    floor.buy("b1", 5, "99")
    halt(floor)
    assert floor.cancel("b1")[0].reason is Reason.HALTED
    resume(floor)
    floor.sell("s1", 5, "99")
    assert Traded(at("10:05"), ABC, units(99), 5, "b1", "s1", auction=True) in floor.advance("10:06")


@pytest.mark.clause("XB III 19.8")
@pytest.mark.parametrize(
    ("market", "resumed", "expected"),
    [
        ("xbond", "08:20", [("08:20", "pre-trading"), ("08:30", "opening-call"), ("09:00", "continuous")]),
        ("xbond", "08:40", [("08:40", "opening-call"), ("09:00", "continuous")]),
        ("xbond", "08:59", [("08:59", "opening-call"), ("09:02", "continuous")]),
        ("xbond", "11:00", [("11:00", "intraday-call"), ("11:03", "continuous")]),
        ("xtend", "11:00", [("11:00", "pre-trading"), ("11:02", "intraday-call"), ("11:05", "continuous")]),
        (
            "xbond",
            "16:59",
            [("16:59", "intraday-call"), ("17:00", "closing-call"), ("17:05", "post-trading")],
        ),
        ("xtend", "17:10", [("17:10", "post-trading"), ("17:20", "closed")]),
    ],
)
def test_trading_resumes_through_an_auction_or_in_post_trading(market, resumed, expected):
    floor = Floor(Market(market), "08:16")
    halt(floor)
    floor.advance(resumed)
    seen = phases(resume(floor) + floor.advance("18:00"))
    assert seen[: len(expected)] == [(at(clock), phase) for clock, phase in expected]


def test_halt_lasts_through_the_night_while_day_orders_expire():
    floor = Floor(Market.XTEND)
    floor.buy("b1", 5, "99")
    halt(floor)
    assert Deleted(at("17:20"), ABC, "b1", 5, Reason.EXPIRED) in floor.advance("18:00")
    floor.start(TUESDAY)
    assert phases(floor.advance("12:00", TUESDAY)) == [(at("08:15", TUESDAY), Phase.HALTED)]


def test_halting_twice_and_resuming_what_trades_are_rejected(market):
    floor = Floor(market)
    assert resume(floor)[0].reason is Reason.NOT_HALTED
    halt(floor)
    assert halt(floor)[0].reason is Reason.HALTED


def test_new_tick_deletes_the_orders_and_binds_the_next_ones(market):
    floor = Floor(market)
    floor.buy("b1", 5, "99.01")
    terms = (units("0.05"), 1, units(100), "EUR")
    assert floor.handle(Amend(floor.now, ABC, *terms)) == [
        Deleted(floor.now, ABC, "b1", 5, Reason.TERMS_CHANGED),
        Amended(floor.now, ABC, *terms),
    ]
    assert floor.buy("b2", 5, "99.01")[0].reason is Reason.OFF_TICK


@pytest.mark.clause("XB II 13.10")
def test_delisting_deletes_the_orders(market):
    floor = Floor(market)
    floor.buy("b1", 5, "99")
    assert floor.handle(Delist(floor.now, ABC)) == [
        Deleted(floor.now, ABC, "b1", 5, Reason.DELISTED),
        PhaseChanged(floor.now, ABC, Phase.CLOSED),
        Delisted(floor.now, ABC),
    ]
    assert floor.buy("b2", 5, "99")[0].reason is Reason.UNKNOWN_SECURITY
