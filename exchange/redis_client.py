from functools import cache

from django.conf import settings
from redis import Redis, RedisError
from redis.backoff import NoBackoff
from redis.retry import Retry


def redis() -> Redis:
    return _connect(settings.REDIS_URL)


def redis_answers() -> bool:
    try:
        return bool(redis().ping())
    except RedisError:
        return False


@cache
def _connect(url: str) -> Redis:
    # One retry replaces a connection that died with a restart. More would keep a trader waiting for a "no".
    return Redis.from_url(
        url, decode_responses=True, socket_connect_timeout=2, socket_timeout=10, retry=Retry(NoBackoff(), 1)
    )
