"""A stored day as the commands that replay to its trades."""

from collections.abc import Iterator
from datetime import date

from django.utils.translation import gettext as _

from exchange import clock
from exchange.errors import Refused
from exchange.markets.market import Market
from trading.days import to_micros
from trading.engine import Clock, Command, ModifyOrder, Reason, decode_command, recovery
from trading.journal.carried import can_be_entered, carried_into
from trading.journal.models import JournalEntry, StoredDay

# A modification refused for one of these might succeed in the file, where a carried order is younger than it
# was, and an empty cell cannot clear a value.
_UNREPEATABLE = (Reason.VALIDITY_TOO_LONG, Reason.INVALID_EXPIRY, Reason.NOT_MODIFIABLE)


def closed_day(market: Market, day: date) -> StoredDay:
    if (stored := StoredDay.objects.filter(market=market, day=day).first()) is None:
        raise Refused(_("The market has no record of trading on this day."), field="day")
    if to_micros(clock.now()) < stored.schedule.close:  # its seed gives away every random end
        raise Refused(
            _("A day can be exported only once it has closed."), clause="XB III par. 1", field="day"
        )
    return stored


def commands_of(stored: StoredDay) -> Iterator[Command]:
    """Where the orders carried into the day cannot be entered as they stood, it starts on an earlier day."""
    days = StoredDay.objects.filter(market=stored.market)
    for first in days.filter(day__lte=stored.day).order_by("-day").iterator(chunk_size=1):
        if can_be_entered(state := recovery.load(first.state)):
            break
    yield from carried_into(Market(stored.market), state, needed_until=stored.day)

    entries = JournalEntry.objects.filter(market=stored.market, sequence__gte=first.sequence)
    if following := days.filter(day__gt=stored.day).order_by("day").defer("state").first():
        entries = entries.filter(sequence__lt=following.sequence)
    for recorded, events in entries.order_by("sequence").values_list("command", "events").iterator():
        command = decode_command(recorded)
        lost = isinstance(command, ModifyOrder) and any(
            each.get("reason") in _UNREPEATABLE for each in events
        )
        yield Clock(command.time) if lost else command
    yield Clock(stored.schedule.close)
