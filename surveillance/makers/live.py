"""Follows today's journal, reading each entry once. It takes the write lock only for a change."""

from datetime import date

from django.db import transaction

from exchange import clock
from exchange.markets.market import Market
from exchange.markets.parameters import bond_rules_on
from surveillance.daily.models import DayReview
from surveillance.flow.stored import entries_of, walk_from
from surveillance.flow.walk import Walk
from surveillance.makers.excuses import is_recorded, record_turmoil
from surveillance.makers.meter import Meter
from surveillance.makers.models import Presence
from surveillance.makers.presence import rows_of, save_rows, take_turn
from trading.journal.models import StoredDay
from trading.members.models import market_makers_on

# This process's place in the day. A run takes it out, so a failed or parallel one cannot spoil it.
_places: dict[object, tuple[Walk, Meter]] = {}


def follow_today() -> None:
    today = clock.today()
    reviewed = DayReview.objects.filter(market=Market.XBOND, day=today, runs__gt=0)
    is_wanted = market_makers_on(Market.XBOND, today) and not reviewed.exists()
    stored = StoredDay.objects.filter(market=Market.XBOND, day=today).first() if is_wanted else None
    if stored is None:
        _places.clear()
        return
    key = stored.day, stored.state["day"]["seed"]
    place = _places.pop(key, None)
    walk, meter = place or _start(stored)
    walk.run(entries_of(stored, after=walk.sequence))
    changed = _changed(today, rows_of(meter, today, until=stored.schedule.closing_call, is_final=False))
    if changed or not is_recorded(meter.turmoil):
        with transaction.atomic():
            take_turn()
            if not Presence.objects.filter(day=today, is_final=True).exists():
                record_turmoil(meter.turmoil)
                save_rows(today, changed)
    _places.clear()
    _places[key] = walk, meter


def _changed(day: date, rows: list[Presence]) -> list[Presence]:
    saved = {_timeline(row) for row in Presence.objects.filter(day=day)}
    return [row for row in rows if _timeline(row) not in saved]


def _timeline(row: Presence) -> tuple[object, ...]:
    """The meter only ever alters the last of its notes."""
    ends = [(len(notes), *map(tuple, notes[-1:])) for notes in (row.statuses, row.continuous)]
    return row.member_id, row.security_id, row.until, *ends


def _start(stored: StoredDay) -> tuple[Walk, Meter]:
    walk = walk_from(stored)
    return walk, Meter(walk, bond_rules_on(stored.day))
