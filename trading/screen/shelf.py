"""Rendered pieces of the screen, kept in Redis so that each is made once for all who look at it."""

import hashlib
import json
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from django.utils.translation import get_language
from redis import RedisError

from exchange.redis_client import redis

REST = 1.0  # seconds for which a piece is served although it is outdated, so that a busy book costs no more


@dataclass(frozen=True)
class Piece:
    audience: object  # all who have the same get the same content, so it must cover their rights
    version: object  # changes whenever the content may have
    make: Callable[[], Any]  # returns something that JSON can hold
    lifetime: int = 600
    rests: bool = False


def digest(value: object) -> str:
    return hashlib.blake2b(repr(value).encode(), digest_size=12).hexdigest()


def fetch(pieces: Mapping[str, Piece], *, patient: bool = False) -> tuple[dict[str, Any], bool]:
    """The contents by name, and whether any is outdated, which only a patient caller accepts."""
    keys = [f"screen:{name}:{get_language()}:{digest(piece.audience)}" for name, piece in pieces.items()]
    stored: Any = [None] * len(keys)
    with suppress(RedisError):
        stored = redis().mget(keys)
    contents, outdated = {}, False
    for (name, piece), key, text in zip(pieces.items(), keys, stored, strict=True):
        version = digest(piece.version)
        kept_version, made_at, contents[name] = json.loads(text) if text else (None, 0, None)
        if kept_version == version:
            continue
        if patient and piece.rests and time.time() - made_at < REST:
            outdated = True
            continue
        contents[name] = piece.make()
        with suppress(RedisError):
            redis().set(key, json.dumps([version, time.time(), contents[name]]), ex=piece.lifetime)
    return contents, outdated
