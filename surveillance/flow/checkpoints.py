"""Keeps the state now and then, so that a past book of a large day opens without replaying that day."""

from collections.abc import Sequence
from datetime import date

from exchange.markets.market import Market
from surveillance.flow.study import Save
from surveillance.flow.walk import Walk
from trading.engine import Event, recovery
from trading.supervision.models import Checkpoint

EVERY = 5000  # entries, at least
PER_OPEN_ORDER = 5  # entries; a deep book is kept less often, so that the pass stays linear


def study(walk: Walk, market: Market, day: date) -> Save:
    kept: list[Checkpoint] = []
    waited = 0

    def keep(events: Sequence[Event]) -> None:
        nonlocal waited
        waited += 1
        if waited % EVERY == 0 and waited >= PER_OPEN_ORDER * _open_orders(walk):
            state = recovery.save(walk.state, with_owners=False)
            kept.append(Checkpoint.of(market, walk.sequence, state))
            waited = 0

    def save() -> None:
        Checkpoint.objects.bulk_create(kept, ignore_conflicts=True)

    walk.after_entry(keep)
    return save


def _open_orders(walk: Walk) -> int:
    return sum(len(security.book.orders) for security in walk.state.securities.values())
