import json
from dataclasses import replace
from random import Random
from typing import get_args

import pytest

from exchange.markets.market import Market
from tests.trading.engine.floor import ABC, Floor, units
from tests.trading.engine.traffic import two_days
from trading.engine import (
    CancelPending,
    Command,
    Engine,
    Event,
    FormatError,
    Frozen,
    NewOrder,
    Released,
    Traded,
    decode,
    decode_command,
    decode_event,
    encode,
)


def stored(data):
    return json.loads(json.dumps(data))


@pytest.mark.parametrize("seed", range(2))
def test_a_restored_engine_continues_as_an_unbroken_one_from_any_cut(market, seed):
    unbroken, history, random = Engine(), [], Random(seed)
    restored, saved, since = Engine(), None, []
    for command in two_days(market, seed):
        events = unbroken.handle(command)
        unbroken.check()
        assert restored.handle(command) == events
        history += events
        since += [decode(stored(encode(event))) for event in events]
        restored = Engine.restore(saved, since)
        assert restored.snapshot() == unbroken.snapshot()
        if random.random() < 0.2:
            saved, since = stored(unbroken.snapshot()), []
    assert any(isinstance(event, Traded) for event in history)
    unbroken.check(history)
    assert Engine.restore(None, history).snapshot() == unbroken.snapshot()


def test_the_short_path_for_plain_orders_answers_as_the_general_one(market):
    short, general = Engine(), Engine()
    for command in two_days(market, 2):
        copy = replace(command, terms=replace(command.terms)) if isinstance(command, NewOrder) else command
        assert short.handle(command) == general.handle(copy)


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
    with pytest.raises(FormatError, match="has format 4, and this version reads format 3"):
        Engine.restore(Engine().snapshot() | {"format": 4}, [])


def test_every_kind_of_record_survives_json():
    commands, events = [], [Frozen(1, ABC), CancelPending(1, ABC, "b"), Released(1, ABC)]
    for seed in range(3):
        days, engine = list(two_days(Market.BETA, seed)), Engine()
        commands += days
        events += [event for command in days for event in engine.handle(command)]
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
