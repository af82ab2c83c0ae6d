import json
from datetime import timedelta
from random import Random
from typing import get_args

import pytest

from exchange.markets.market import Market
from exchange.markets.rules import DEFAULT_RULES
from tests.trading.engine.floor import ABC, MONDAY, Floor, at, units
from trading.days import start_day
from trading.engine import (
    Amend,
    CancelOrder,
    Clock,
    Command,
    Delist,
    Engine,
    Event,
    Execution,
    FormatError,
    Halt,
    ListSecurity,
    NewOrder,
    Reason,
    Refuse,
    Resume,
    Side,
    Traded,
    decode,
    decode_command,
    decode_event,
    encode,
)

MOMENTS = ["08:10", "08:20", "08:40", "09:00", "12:00", "13:00", "17:01", "17:05", "17:19:45"]


def two_days(market, seed):
    """Commands in every phase and during the random ends, some of them faulty."""
    random = Random(seed)
    yield ListSecurity(at("00:00"), "A", units(100), units(1), 1, units(100), "EUR")
    for day in (MONDAY, MONDAY + timedelta(days=1)):
        yield start_day(market, day, DEFAULT_RULES[market], seed)
        for moment in MOMENTS[: random.randint(6, 9)]:
            for time in sorted(at(moment, day) + random.randrange(30_000_000) for _ in range(6)):
                security, order_id = random.choice("AAB"), str(random.randrange(40))
                member, side = random.choice(["M1", "M1", "M2"]), random.choice(list(Side))
                quantity, price = random.randrange(9), units(random.randint(98, 102))
                execution = random.choice([Execution.NONE] * 4 + [Execution.IOC])
                choices = [
                    NewOrder(time, security, order_id, member, side, quantity, price, execution),
                    CancelOrder(time, security, order_id, member),
                    ListSecurity(time, "B", units(100), units(1), 1, units(100), "EUR"),
                    Clock(time),
                    Refuse(time, security, order_id, Reason.NOT_OFFERED, "action=quote"),
                    Halt(time, "B"),
                    Resume(time, "B"),
                    Amend(time, "B", units(1), random.randint(1, 2), units(100), "EUR"),
                    Delist(time, "B"),
                ]
                yield random.choices(choices, weights=[28, 8, 4, 2, 2, 3, 4, 3, 1])[0]


def stored(data):
    return json.loads(json.dumps(data))


@pytest.mark.parametrize("seed", range(4))
def test_a_restored_engine_continues_as_an_unbroken_one_from_any_cut(market, seed):
    commands = list(two_days(market, seed))
    engine = Engine()
    snapshots, answers = [engine.snapshot()], []
    for command in commands:
        answers.append(engine.handle(command))
        snapshots.append(engine.snapshot())
    journal = [[decode(stored(encode(event))) for event in answer] for answer in answers]
    assert any(isinstance(event, Traded) for answer in answers for event in answer)

    random = Random(seed)
    for cut in range(len(commands) + 1):
        for taken in (None, random.randint(0, cut), cut):
            snapshot = None if taken is None else stored(snapshots[taken])
            restored = Engine.restore(snapshot, (event for answer in journal[taken:cut] for event in answer))
            restored.check()
            assert restored.snapshot() == snapshots[cut]
            assert [restored.handle(command) for command in commands[cut:]] == answers[cut:]


def test_restore_keeps_a_recorded_trade_that_todays_rules_would_not_make():
    floor = Floor(Market.XBOND)
    floor.sell("first", 5, "100")
    floor.sell("second", 5, "100")
    snapshot = floor.engine.snapshot()
    accepted, _ = floor.buy("b", 5, "101")
    floor.engine = Engine.restore(
        snapshot, [accepted, Traded(floor.now, ABC, units("101"), 5, "b", "second")]
    )
    assert floor.view().reference_price == units("101")
    assert floor.buy("next", 5, "100")[1:] == [Traded(floor.now, ABC, units("100"), 5, "next", "first")]


def test_a_newer_snapshot_is_refused():
    with pytest.raises(FormatError, match="has format 2, and this version reads format 1"):
        Engine.restore(Engine().snapshot() | {"format": 2}, [])


def test_every_kind_of_record_survives_json():
    commands, engine = list(two_days(Market.BETA, 0)), Engine()
    events = [event for command in commands for event in engine.handle(command)]
    assert {type(record) for record in commands + events} == {*get_args(Command), *get_args(Event)}
    # By repr, because an enum equals its bare value.
    assert repr([decode_command(stored(encode(command))) for command in commands]) == repr(commands)
    assert repr([decode_event(stored(encode(event))) for event in events]) == repr(events)


def test_a_row_older_than_a_field_takes_its_default():
    row = {"kind": "Traded", "time": 1, "security": ABC, "price": 2, "quantity": 3, "buy": "b", "sell": "s"}
    assert decode(row) == Traded(1, ABC, 2, 3, "b", "s", auction=False)


@pytest.mark.parametrize(
    "row",
    [
        {"kind": "Halted", "time": 1},
        {"kind": "Clock", "time": 1},
        {"kind": "PhaseChanged", "time": 1, "security": ABC, "phase": "siesta"},
        {"kind": "PhaseChanged", "time": 1, "security": ABC, "phase": "closed", "colour": 2},
    ],
)
def test_an_unreadable_event_is_refused(row):
    with pytest.raises(FormatError):
        decode_event(row)
