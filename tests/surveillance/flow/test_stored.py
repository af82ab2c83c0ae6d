from datetime import date

import pytest

from surveillance.flow import checkpoints, stored
from surveillance.flow.stored import entries_of, walk_from
from trading.engine import Accepted, Capacity, DayStarted, Deleted, Phase, Traded
from trading.journal.models import JournalEntry, StoredDay
from trading.supervision.models import Checkpoint
from trading.supervision.replaying import book_before


def day(number):
    return StoredDay.objects.get(market="xbond", day=date(2026, 3, number))


def walked(number):
    walk, events = walk_from(day(number)), []
    walk.after_entry(events.extend)
    walk.run(entries_of(day(number)))
    return walk, events


@pytest.fixture(autouse=True)
def _short_chunks(monkeypatch):
    monkeypatch.setattr(stored, "CHUNK", 2)


def test_carried_order_is_there_next_day_with_its_capacity_until_just_before_its_fill(floor):
    floor.order(floor.cast.trader, "buy", 10, "100", validity="gtc", capacity="agent", client="7")
    floor.at("02 23:00")
    floor.at("03 10:00")
    floor.order(floor.cast.other_trader, "sell", 10, "100")

    walk, seen = walk_from(day(3)), []

    def note(trade):
        order = walk.order(trade.security, trade.buy)
        seen.append((order.quantity, order.details.capacity, order.details.client))

    walk.before(Traded, note)
    walk.run(entries_of(day(3)))
    assert seen == [(10, Capacity.AGENT, "7")]
    assert walk.state.securities[floor.bond.isin].book.orders == {}
    assert not any(isinstance(event, Traded) for event in walked(2)[1])


def test_day_is_finished_once_and_as_its_own_when_the_engine_was_down_over_the_close(floor):
    floor.order(floor.cast.trader, "buy", 10, "100")
    floor.at("04 10:00")
    floor.order(floor.cast.trader, "buy", 20, "100")

    def orders(events):
        return [(type(each), each.quantity) for each in events if isinstance(each, Accepted | Deleted)]

    (walk, first), (_, second) = walked(2), walked(4)
    assert (orders(first), orders(second)) == ([(Accepted, 10), (Deleted, 10)], [(Accepted, 20)])
    assert walk.state.securities[floor.bond.isin].status.phase is Phase.CLOSED
    assert not any(isinstance(event, DayStarted) for event in first + second)


def test_checkpoints_give_the_same_books_as_the_whole_day(floor, monkeypatch):
    monkeypatch.setattr(checkpoints, "EVERY", 2)
    monkeypatch.setattr(checkpoints, "PER_OPEN_ORDER", 0)
    for quantity in (10, 20):
        floor.order(floor.cast.trader, "buy", quantity, "100")
        floor.order(floor.cast.other_trader, "sell", 7, "100")
    floor.at("03 10:00")
    entries = JournalEntry.objects.filter(market="xbond", sequence__gt=day(2).sequence)

    def books():
        return [book_before("xbond", each.sequence + 1, floor.bond.isin).book() for each in entries]

    expected = books()
    for _again in range(2):
        walk = walk_from(day(2))
        save = checkpoints.study(walk, "xbond", day(2).day)
        walk.run(entries_of(day(2)))
        save()
    assert Checkpoint.objects.count() == len(list(entries_of(day(2)))) // 2 > 1
    assert books() == expected
