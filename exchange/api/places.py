"""How many streams a person holds open, across the web workers. Each costs a thread and regular reads."""

import time
import uuid
from contextlib import suppress
from http import HTTPStatus

from django.utils.translation import gettext as _
from redis import RedisError

from exchange.errors import Refused
from exchange.redis_client import redis

MOST_STREAMS = 20
LEASE = 30  # seconds after which the places of a worker that died are free again


class TooManyStreams(Refused):
    status = HTTPStatus.TOO_MANY_REQUESTS
    code = "too-many-streams"


class Place:
    """Without Redis nothing is counted, because the reports must still get through."""

    def __init__(self, holder: str, most: int | None = None) -> None:
        self._key, self._name, self._most = f"streams:{holder}", uuid.uuid4().hex, most or MOST_STREAMS

    def take(self) -> None:
        if self.renew() > self._most:
            self.leave()
            reason = _("You already have %(most)d streams open. Close one first.")
            raise TooManyStreams(reason % {"most": self._most})

    def renew(self) -> int:
        """Returns how many places the person holds, with this one."""
        now = time.time()
        with suppress(RedisError), redis().pipeline() as steps:
            steps.zremrangebyscore(self._key, 0, now - LEASE)
            steps.zadd(self._key, {self._name: now})
            steps.expire(self._key, LEASE)
            steps.zcard(self._key)
            return int(steps.execute()[-1])
        return 0

    def leave(self) -> None:
        with suppress(RedisError):
            redis().zrem(self._key, self._name)
