import pytest

from exchange.markets.market import Market
from tests.trading.engine.floor import ABC, MONDAY, TUESDAY, Floor, at, told, units
from trading.days import start_day
from trading.engine import (
    Accepted,
    BookView,
    DayStarted,
    Deleted,
    LevelView,
    Listed,
    Phase,
    PhaseChanged,
    Reason,
    Side,
)


@pytest.mark.clause("XB III par. 1")
def test_a_whole_day_keeps_to_the_schedule(market):
    floor = Floor(market, "08:00")
    assert floor.advance("08:20") == [PhaseChanged(at("08:15"), ABC, Phase.PRE_TRADING)]
    floor.buy("b", 10, "100")
    floor.sell("s1", 3, "100")
    clause = {"xbond": "XB III 13.5.1", "xtend": "XT 13.8.1", "beta": "BT 18.8.1"}[market]
    if market is Market.XBOND:
        after_opening, after_closing = ["09:00 continuous"], ["17:05 trade-at-close", "17:15 post-trading"]
    else:
        after_opening, after_closing = (
            ["09:00 balancing", "09:02 continuous"],
            ["17:05 balancing", "17:07 post-trading"],
        )
    assert told(floor.advance("17:01")) == [
        "08:30 opening-call",
        f"auction 3@100 {clause}",
        "trade 3@100 b/s1",
        *after_opening,
        "17:00 closing-call",
    ]
    floor.sell("s2", 2, "100")
    assert told(floor.advance("23:00")) == [
        f"auction 2@100 {clause}",
        "trade 2@100 b/s2",
        *after_closing,
        "deleted b 5 expired",
        "17:20 closed",
    ]
    assert floor.engine.next_due is None


def call_ends(seed):
    floor = Floor(Market.XBOND, "08:00", random_end=30, seed=seed)
    for number in range(49):
        floor.list(f"S{number}")
    events = floor.advance("18:00")
    assert [event.time for event in events] == sorted(event.time for event in events)
    planned = {Phase.CONTINUOUS: at("09:00"), Phase.POST_TRADING: at("17:05")}
    return [event.time - planned[event.phase] for event in events if event.phase in planned]


@pytest.mark.clause("XB III par. 1")
def test_each_call_of_each_security_ends_at_its_own_moment_within_30_seconds():
    delays = call_ends(seed=1)
    assert len(set(delays)) == 100
    assert 0 <= min(delays) < 3_000_000
    assert 27_000_000 < max(delays) <= 30_000_000
    assert delays == call_ends(seed=1) != call_ends(seed=2)


def test_a_timer_fires_before_a_command_of_the_same_moment():
    floor = Floor(Market.XBOND, "08:00")
    floor.now = at("08:15")
    assert floor.buy("b", 1, "100") == [
        PhaseChanged(at("08:15"), ABC, Phase.PRE_TRADING),
        Accepted(at("08:15"), ABC, "b", "M1", Side.BUY, 1, units("100")),
    ]


def test_a_command_from_the_past_acts_at_the_engines_time():
    floor = Floor(Market.XBOND)
    floor.now = at("08:40")
    assert floor.buy("b", 1, "100") == [Accepted(at("09:00"), ABC, "b", "M1", Side.BUY, 1, units("100"))]


def test_a_new_day_first_finishes_the_old_one():
    floor = Floor(Market.XBOND)
    floor.buy("b", 5, "100")
    floor.advance("17:10")
    command = start_day(Market.XBOND, TUESDAY, floor.rules, 0)
    assert floor.handle(command) == [
        Deleted(at("17:20"), ABC, "b", 5, Reason.EXPIRED),
        PhaseChanged(at("17:20"), ABC, Phase.CLOSED),
        DayStarted(at("00:00", TUESDAY), command.day),
    ]
    assert (floor.engine.day, floor.engine.next_due) == ("2026-12-15", at("08:15", TUESDAY))


def test_a_day_started_late_catches_up():
    floor = Floor(Market.XBOND)
    floor.advance("08:40", TUESDAY)
    floor.buy("refused", 1, "100")
    assert floor.start(TUESDAY)[1:] == [
        PhaseChanged(floor.now, ABC, Phase.PRE_TRADING),
        PhaseChanged(floor.now, ABC, Phase.OPENING_CALL),
    ]


def test_a_day_starts_only_once():
    with pytest.raises(ValueError, match="2026-12-14 has already started"):
        Floor(Market.XBOND).start(MONDAY)


@pytest.mark.parametrize(
    ("clock", "phases"),
    [
        ("08:14", []),
        ("08:15", [Phase.PRE_TRADING]),
        ("08:59", [Phase.OPENING_CALL]),
        ("09:00", [Phase.CONTINUOUS]),
        ("17:19", [Phase.POST_TRADING]),
        ("17:20", []),
    ],
)
def test_a_new_security_joins_the_phase_in_progress(clock, phases):
    floor = Floor(Market.XTEND, clock)
    assert floor.list("XYZ") == [
        Listed(floor.now, "XYZ", units("100"), units("0.01"), 1, units("100"), "EUR"),
        *(PhaseChanged(floor.now, "XYZ", phase) for phase in phases),
    ]


@pytest.mark.clause("XB III 15.3.5")
@pytest.mark.clause("XB III 15.3.15")
def test_the_book_shows_from_the_opening_call_to_the_closing_auction(market):
    floor = Floor(market, "08:20", reference="99")
    floor.buy("b", 5, "100")
    floor.sell("s", 3, "100")
    assert floor.view() == BookView(ABC, Phase.PRE_TRADING, units("99"), (), (), None, None)
    floor.advance("08:30")
    price = units("100")
    assert floor.sell("s2", 1, "100") == [Accepted(floor.now, ABC, "s2", "M1", Side.SELL, 1, price)]
    bids, asks = (LevelView(price, 5, 1),), (LevelView(price, 4, 2),)
    assert floor.view() == BookView(ABC, Phase.OPENING_CALL, units("99"), bids, asks, price, 4, surplus=1)
    floor.advance("17:00")
    assert floor.view() == BookView(ABC, Phase.CLOSING_CALL, price, (LevelView(price, 1, 1),), (), None, None)
    floor.advance("17:16")
    assert floor.view() == BookView(ABC, Phase.POST_TRADING, price, (), (), None, None)
