"""How hard a market's engine is pressed, for the supervisor's console."""

import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from redis import RedisError
from redis.client import Pipeline

from exchange.redis_client import redis
from trading.host.messages import FRESH_FOR, Envelope, pulse_key, queue_key

WINDOW = 10  # the seconds that a rate is averaged over
REFUSALS_WINDOW = 60


@dataclass(frozen=True)
class Load:
    """Members are given by primary key, the busiest first."""

    is_up: bool = False
    lag_ms: int = 0  # how long the oldest unanswered request has waited
    queue_length: int = 0
    by_member: dict[int, float] = field(default_factory=dict)  # messages per second
    refused_by_member: dict[int, int] = field(default_factory=dict)  # over the limit, in the last minute

    @property
    def messages_per_second(self) -> float:
        return round(sum(self.by_member.values()), 1)

    @property
    def refused(self) -> int:
        return sum(self.refused_by_member.values())


def load_of(market: str) -> Load:
    now = time.time()
    try:
        with redis().pipeline(transaction=False) as pipe:
            pipe.exists(pulse_key(market))
            pipe.xlen(queue_key(market))
            pipe.xrange(queue_key(market), count=1)
            for ago in range(WINDOW):
                pipe.hgetall(_handled_key(market, now - ago))
            for ago in range(REFUSALS_WINDOW):
                pipe.hgetall(refusals_key(market, now - ago))
            is_up, length, oldest, *seconds = pipe.execute()
    except RedisError:
        return Load()
    return Load(
        is_up=bool(is_up),
        lag_ms=_waited(oldest[0][1], now) if oldest else 0,
        queue_length=length,
        by_member={member: count / WINDOW for member, count in _summed(seconds[:WINDOW]).items()},
        refused_by_member=_summed(seconds[WINDOW:]),
    )


def count_messages(pipe: Pipeline, market: str, envelopes: Sequence[Envelope]) -> None:
    key = _handled_key(market, time.time())
    senders = Counter(request.member for envelope in envelopes for request in envelope.requests)
    for member, count in senders.items():
        if member:
            pipe.hincrby(key, member, count)
    pipe.expire(key, WINDOW + 1)


def refusals_key(market: str, moment: float) -> str:
    return f"engine:{market}:refused:{int(moment)}"


def _handled_key(market: str, moment: float) -> str:
    return f"engine:{market}:handled:{int(moment)}"


def _waited(entry: dict[str, str], now: float) -> int:
    envelope = Envelope.read(entry)
    return max(0, round((now - envelope.expires + FRESH_FOR) * 1000)) if envelope else 0


def _summed(seconds: list[dict[str, Any]]) -> dict[int, int]:
    total: Counter[int] = Counter()
    for second in seconds:
        total.update({int(member): int(count) for member, count in second.items()})
    return dict(total.most_common())
