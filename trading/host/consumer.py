"""Feeds a market's host from its Redis stream, for as long as this worker holds the market's lease."""

import logging
from contextlib import suppress
from threading import Event
from typing import Any

from django.db import connection
from redis import RedisError
from redis.exceptions import LockError

from exchange.markets.market import Market
from exchange.redis_client import redis
from trading.books import show_books
from trading.host.load import count_messages
from trading.host.market import MarketHost
from trading.host.messages import Envelope, dump_answers, lease_key, pulse_key, queue_key

logger = logging.getLogger(__name__)

LEASE = 3  # seconds without renewal before another worker may take over
RECOVERY_LEASE = 15
IDLE_MS = 200  # how late a phase may change when no order arrives
BATCH = 500  # envelopes in one transaction
REPLY_KEPT = 60  # seconds


class Consumer:
    def __init__(self, market: Market) -> None:
        self.market = market
        self._lease = redis().lock(lease_key(market), timeout=LEASE, thread_local=False)
        self._host: MarketHost | None = None

    def run(self, stop: Event) -> None:
        while not stop.is_set():
            try:
                if not self.step():
                    stop.wait(0.5)
            except Exception:
                logger.exception("The %s engine stopped, and recovers from its journal", self.market.label)
                self._host = None
                connection.close()
                stop.wait(1)
        with suppress(RedisError):
            self._lease.release()
            redis().delete(pulse_key(self.market))
        connection.close()

    def step(self, wait_ms: int | None = IDLE_MS) -> bool:
        """Handle what is waiting. False if another worker hosts the market."""
        if not self._hold_lease():
            self._host = None
            return False
        self._host = host = self._host or self._recover()
        # Entries are deleted only after their commit, so whatever is in the stream is still to be answered.
        found: Any = redis().xread({queue_key(self.market): 0}, count=BATCH, block=wait_ms)
        entries = found[0][1] if found else []
        envelopes = [envelope for _, fields in entries if (envelope := self._open(fields))]
        answers = host.process(envelopes)

        show_books(self.market, host.engine, host.changed)
        host.changed = set()
        with redis().pipeline() as pipe:
            pipe.set(pulse_key(self.market), host.journal.sequence, ex=LEASE)
            if entries:
                for envelope, answered in zip(envelopes, answers, strict=True):
                    pipe.rpush(envelope.reply_to, dump_answers(answered))
                    pipe.expire(envelope.reply_to, REPLY_KEPT)
                pipe.xdel(queue_key(self.market), *(entry for entry, _ in entries))
                count_messages(pipe, self.market, envelopes)
            pipe.execute()
        return True

    def _hold_lease(self) -> bool:
        """The lease only keeps workers from fighting. Safety comes from the journal's epoch."""
        try:
            return bool(self._lease.reacquire())
        except LockError:
            if self._host and not self._host.journal.is_current():
                self._host = None
            return bool(self._lease.acquire(blocking=False))

    def _recover(self) -> MarketHost:
        self._lease.extend(RECOVERY_LEASE, replace_ttl=True)
        return MarketHost(self.market)

    def _open(self, fields: dict[str, str]) -> Envelope | None:
        if (envelope := Envelope.read(fields)) is None:
            logger.error("Dropped an unreadable entry of the %s queue", self.market.label)
        return envelope
