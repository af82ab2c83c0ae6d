"""Follows today's journal, reading each entry once. Pages only read the figures that this keeps."""

from django.db import transaction

from exchange import clock
from exchange.markets.market import Market
from exchange.markets.parameters import bond_rules_on
from surveillance.daily.models import DayReview
from surveillance.flow.stored import entries_of, walk_from
from surveillance.flow.walk import Walk
from surveillance.makers.excuses import record_turmoil
from surveillance.makers.meter import Meter
from surveillance.makers.models import Presence
from surveillance.makers.presence import save_day, take_turn
from trading.days import to_micros
from trading.journal.models import StoredDay

# This process's place in the day. A run takes it out, so a failed or parallel one cannot spoil it.
_places: dict[object, tuple[Walk, Meter]] = {}


def follow_today() -> None:
    now = clock.now()
    stored = StoredDay.objects.filter(market=Market.XBOND, day=now.date()).first()
    reviewed = DayReview.objects.filter(market=Market.XBOND, day=now.date(), runs__gt=0)
    if stored is None or reviewed.exists():
        _places.clear()
        return
    key = stored.day, stored.state["day"]["seed"]
    place = _places.pop(key, None)
    walk, meter = place or _start(stored)
    walk.run(entries_of(stored, after=walk.sequence))
    until = max(walk.state.time, min(to_micros(now), stored.schedule.closing_call))
    with transaction.atomic():
        take_turn()
        if not Presence.objects.filter(day=stored.day, is_final=True).exists():
            record_turmoil(meter.turmoil)
            save_day(meter, stored.day, until=until, is_final=False)
    _places.clear()
    _places[key] = walk, meter


def _start(stored: StoredDay) -> tuple[Walk, Meter]:
    walk = walk_from(stored)
    return walk, Meter(walk, bond_rules_on(stored.day))
