"""News for other parts of the venue, written in the same transaction as its cause.

Each `Part` says which topics it hears of. A handler runs in the transaction that marks its message
handled, so its changes happen exactly once.
"""

import logging
from collections.abc import Callable
from datetime import timedelta
from typing import TypeVar

from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from exchange.outbox.models import OutboxMessage
from exchange.parts import parts

logger = logging.getLogger(__name__)

Handler = TypeVar("Handler", bound=Callable[..., None])

CLAIMED_FOR = timedelta(seconds=60)
LONGEST_BACK_OFF = 600  # seconds

_slow: set[Callable[..., None]] = set()


def slow(handler: Handler) -> Handler:
    """Run this handler outside a transaction, which on SQLite would hold up the engine.

    After a crash it may run again, so it must check whether its work is already done.
    """
    _slow.add(handler)
    return handler


def subscribers_of(topic: str) -> dict[str, Callable[..., None]]:
    return {part.name: part.subscribers[topic] for part in parts() if topic in part.subscribers}


def post(topic: str, **payload: int | str) -> None:
    OutboxMessage.objects.bulk_create(
        OutboxMessage(topic=topic, subscriber=name, payload=payload) for name in subscribers_of(topic)
    )


def waiting() -> QuerySet[OutboxMessage]:
    return OutboxMessage.objects.filter(handled_at=None).order_by("pk")


def deliver_due() -> None:
    """Handle every message that is due, and those that handling them posts. Safe to run side by side."""
    while message := waiting().filter(not_before__lte=timezone.now()).first():
        claim = waiting().filter(pk=message.pk, attempts=message.attempts)
        if claim.update(attempts=F("attempts") + 1, not_before=timezone.now() + CLAIMED_FOR):
            _deliver(message)


def _deliver(message: OutboxMessage) -> None:
    row = waiting().filter(pk=message.pk)
    try:
        handler = subscribers_of(message.topic)[message.subscriber]
        if handler in _slow:
            handler(**message.payload)
        with transaction.atomic():
            if row.update(handled_at=timezone.now(), error="") and handler not in _slow:
                handler(**message.payload)
    except Exception as error:
        logger.exception("Outbox message %s (%s) failed and will be tried again", message.pk, message.topic)
        pause = timedelta(seconds=min(5 * 2**message.attempts, LONGEST_BACK_OFF))
        row.update(error=f"{type(error).__name__}: {error}", not_before=timezone.now() + pause)
