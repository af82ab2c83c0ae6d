from collections.abc import Sequence
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import Firm, User
from exchange.audit import log as audit
from exchange.errors import NotAllowed
from trading.shortcodes.access import members_kept_by
from trading.shortcodes.gaps import CHUNK, Register, close_gaps
from trading.shortcodes.identifiers import CLAUSE, Entry, checked_entry
from trading.shortcodes.models import ShortCode


def check_keeper(user: User, member: Firm) -> None:
    if not members_kept_by(user).contains(member):
        raise NotAllowed(_("Only the member itself maps its short codes."), clause=CLAUSE)


def lock_register(member: Firm) -> None:
    """The lock leaves the firm's key alone, so that the engine's inserts do not wait for it."""
    Firm.objects.select_for_update(no_key=True).get(pk=member.pk)


def map_code(
    *, by: User, member: Firm, code: str, kind: str, identifier: str = "", valid_from: date | None = None
) -> int:
    entry = checked_entry(code=code, kind=kind, identifier=identifier, valid_from=valid_from)
    return map_codes(by=by, member=member, entries=[entry])


@transaction.atomic
def map_codes(*, by: User, member: Firm, entries: Sequence[Entry]) -> int:
    """Returns how many were news. No two may share a code and a day."""
    check_keeper(by, member)
    lock_register(member)
    now, register = clock.now(), Register(member, (entry.code for entry in entries))
    added, corrected = [], []
    for entry in sorted(entries, key=lambda each: each.valid_from or now.date()):
        day = entry.valid_from or now.date()
        old = register.on(entry.code, day)
        same = old and (old.kind, old.identifier) == (entry.kind, entry.identifier)
        if old and same and entry.valid_from in (None, old.valid_from):
            continue
        if old and old.valid_from == day:
            corrected.append(old.pk)
        facts = {"code": entry.code, "kind": entry.kind, "identifier": entry.identifier, "valid_from": day}
        added.append(new := ShortCode(member=member, entered_by=by, entered_at=now, **facts))
        register.add(new)
    if added:
        for start in range(0, len(corrected), CHUNK):
            ShortCode.objects.filter(pk__in=corrected[start : start + CHUNK]).update(corrected_at=now)
        ShortCode.objects.bulk_create(added, batch_size=CHUNK)
        close_gaps(member)
        # Only counts: people who may not see the mappings read the audit log.
        audit.record("short-codes.mapped", member, by=by, entered=len(added), corrected=len(corrected))
    return len(added)
