"""The obligations as an iCalendar feed (RFC 5545), under a secret address."""

from collections.abc import Iterator
from datetime import UTC, datetime
from urllib.parse import urlsplit

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.accounts.secrets import digest_of, new_secret
from exchange.audit import log as audit
from exchange.calendar.periods import ONE_DAY
from exchange.mail.letters import absolute_url
from exchange.tables.text import without_controls
from listings.obligations.models import CalendarFeed
from listings.obligations.obligation import Obligation
from listings.obligations.queries import obligations_of

LINE_OCTETS = 75
ESCAPES = str.maketrans({"\\": "\\\\", ";": "\\;", ",": "\\,", "\n": "\\n", "\r": ""})


def feed_of(user: User, issuer: Firm) -> QuerySet[CalendarFeed]:
    return CalendarFeed.objects.filter(grant__user=user, grant__firm=issuer)


@transaction.atomic
def issue_feed(*, by: User, issuer: Firm) -> str:
    """A new address, which ends the person's earlier one. It cannot be shown again."""
    by.require(Role.ISSUER, for_firm=issuer)
    secret, grant = new_secret(), by.grants.get(firm=issuer, role=Role.ISSUER)
    facts = {"digest": digest_of(secret), "created_at": clock.now()}
    feed, _created = CalendarFeed.objects.update_or_create(grant=grant, defaults=facts)
    audit.record("obligation.feed-issued", feed, by=by, issuer=issuer.pk)
    return absolute_url(reverse("obligation-feed", args=[secret]))


@transaction.atomic
def revoke_feed(*, by: User, issuer: Firm) -> None:
    for feed in feed_of(by, issuer):
        audit.record("obligation.feed-revoked", feed, by=by, issuer=issuer.pk)
        feed.delete()


def issuer_behind(secret: str) -> Firm | None:
    feed = CalendarFeed.objects.filter(digest=digest_of(secret), grant__user__is_active=True).first()
    return feed.grant.firm if feed else None


def calendar_of(issuer: Firm) -> bytes:
    name = _text(_("Obligations of %(issuer)s") % {"issuer": issuer})
    lines = [
        "BEGIN:VCALENDAR",
        "VERSION:2.0",
        "PRODID:-//Parkett//Obligations//EN",
        f"X-WR-CALNAME:{name}",
        *(line for owed in obligations_of(issuer) for line in _event(owed)),
        "END:VCALENDAR",
    ]
    return b"".join(_folded(line) for line in lines)


def _event(owed: Obligation) -> Iterator[str]:
    summary = owed.discreet_task if owed.is_owed else f"{owed.discreet_task} ({owed.state.label})"
    yield "BEGIN:VEVENT"
    yield f"UID:{owed.issuer.pk}-{owed.key}@{urlsplit(settings.SITE_URL).hostname}"
    yield f"DTSTAMP:{_utc(clock.now())}"
    if owed.hour:
        yield f"DTSTART:{_utc(owed.due_at)}"
    else:
        yield f"DTSTART;VALUE=DATE:{owed.day:%Y%m%d}"
        yield f"DTEND;VALUE=DATE:{owed.day + ONE_DAY:%Y%m%d}"
    yield f"SUMMARY:{_text(summary)}"
    if not owed.event:
        yield f"DESCRIPTION:{_text(f'{owed.reasoning} ({owed.clause})')}"
    yield f"URL:{absolute_url(owed.get_absolute_url())}"
    yield "TRANSP:TRANSPARENT"
    yield "END:VEVENT"


def _utc(moment: datetime) -> str:
    return f"{moment.astimezone(UTC):%Y%m%dT%H%M%SZ}"


def _text(text: str) -> str:
    return without_controls(text).translate(ESCAPES)


def _folded(line: str) -> bytes:
    """Lines are measured in octets, and a fold never cuts a character."""
    pieces = [b""]
    for character in line:
        if len(pieces[-1] + character.encode()) > LINE_OCTETS:
            pieces.append(b" ")
        pieces[-1] += character.encode()
    return b"\r\n".join(pieces) + b"\r\n"
