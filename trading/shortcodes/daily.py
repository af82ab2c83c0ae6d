"""After each day's end: its list of gaps, for the member and for surveillance (XB III 7.2.1)."""

from datetime import date

from django.db import transaction
from django.db.models import Max
from django.urls import reverse

from exchange import clock
from exchange.accounts.firms import holders
from exchange.accounts.models import Firm
from exchange.audit import log as audit
from exchange.calendar.periods import ONE_DAY
from exchange.mail.letters import absolute_url, send_letter
from exchange.outbox import messages as outbox
from trading.orders.models import Order, Trade
from trading.shortcodes.access import KEEPERS, members
from trading.shortcodes.gaps import CHUNK, close_gaps, gaps_of
from trading.shortcodes.models import ShortCodeCheck, ShortCodeGap
from trading.shortcodes.services import lock_register


def list_gaps() -> None:
    """Each day once, and all that were missed. A late run finds what a punctual one would have."""
    day = _first_unchecked()
    while day < clock.today():
        found = {member: gaps for member in members() if (gaps := gaps_of(member, day))}
        with transaction.atomic():
            if ShortCodeCheck.objects.get_or_create(day=day)[1]:
                for member in found:  # before the audit log's lock, as in mapping
                    lock_register(member)
                for member, gaps in found.items():
                    _report(member, day, gaps)
        day += ONE_DAY


def _first_unchecked() -> date:
    if last := ShortCodeCheck.objects.aggregate(last=Max("day"))["last"]:
        return date.fromordinal(last.toordinal() + 1)
    order, trade = Order.objects.first(), Trade.objects.first()
    moments = [order and order.entered_at, trade and trade.time, clock.now()]
    return clock.day_of(min(moment for moment in moments if moment))


def _report(member: Firm, day: date, gaps: list[ShortCodeGap]) -> None:
    ShortCodeGap.objects.bulk_create(gaps, batch_size=CHUNK)
    close_gaps(member)
    count = len({gap.code for gap in gaps})
    audit.record("short-codes.missing", member, by=None, day=day, codes=count)
    outbox.post("short-codes.missing", member=member.pk, day=day.isoformat())
    link = absolute_url(f"{reverse('short-code-gaps')}?day={day}")
    send_letter(
        "letters/short_codes_missing.txt",
        {"member": member, "day": day, "count": count, "link": link},
        to=holders(KEEPERS, at=member).values_list("email", flat=True),
        language=member.language,
    )
