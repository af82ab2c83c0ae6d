"""The books as members see them. They live in Redis, and the engine puts back any that Redis loses."""

import json
import time
from collections.abc import Collection
from dataclasses import asdict, dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

from redis import RedisError

from exchange.redis_client import redis
from exchange.web.live import nudge
from trading.engine import AuctionTable, Controls, Engine, Phase
from trading.engine.codec import from_fields, to_fields
from trading.labels import PHASES
from trading.prices import from_units

DEPTH = 20  # levels on each side (BT II 9.3)
TABLE_TURN = 0.005  # seconds after which the engine leaves the deep books' auction tables for later
TABLE_REST = 19  # it then rests from them this many times as long, so they take a twentieth of its time


@dataclass(frozen=True)
class Level:
    price: Decimal
    quantity: int
    orders: int


@dataclass(frozen=True)
class Book:
    market: str
    isin: str
    phase: Phase
    reference_price: Decimal
    bids: list[Level]
    asks: list[Level]
    indicative_price: Decimal | None
    indicative_quantity: int | None
    market_bids: int
    market_asks: int
    surplus: int
    frozen: bool
    controls: Controls  # for the supervisor, and in the engine's units

    @cached_property
    def auction(self) -> AuctionTable | None:
        """For the supervisor too. While orders pour into a deep book, it is a moment behind the rest."""
        try:
            text = redis().hget(_key(self.market, "tables"), self.isin) if self.indicative_price else None
        except RedisError:
            return None
        return from_fields(AuctionTable, json.loads(text)) if text else None

    @property
    def phase_label(self) -> object:
        return PHASES[self.phase]

    @property
    def sell_surplus(self) -> int:
        return max(0, -self.surplus)


def show_books(market: str, engine: Engine, changed: Collection[str]) -> None:
    with redis().pipeline(transaction=False) as pipe:
        pipe.hlen(_key(market))
        pipe.scard(_key(market, "tables-due"))
        pipe.exists(_key(market, "tables-rest"))
        shown, due, resting = pipe.execute()
    if shown != len(engine.securities):
        changed = {*map(str, redis().hkeys(_key(market))), *engine.securities}
    if changed:
        due += _store_books(market, engine, changed)
    if due and not resting:
        _store_due_tables(market, engine)
    if changed or (due and not resting):
        nudge(market)


def stored_books(market: str) -> dict[str, str]:
    """By ISIN, for `read_book`. Empty while Redis is away."""
    try:
        stored: Any = redis().hgetall(_key(market))
    except RedisError:
        return {}
    return dict(stored)


def books_of(market: str) -> dict[str, Book]:
    return {isin: read_book(market, text) for isin, text in stored_books(market).items()}


def book_of(market: str, isin: str) -> Book | None:
    try:
        text: Any = redis().hget(_key(market), isin)
    except RedisError:
        return None
    return read_book(market, text) if text else None


def _key(market: str, what: str = "books") -> str:
    return f"engine:{market}:{what}"


def _store_books(market: str, engine: Engine, changed: Collection[str]) -> int:
    """An auction table costs as much as its book is deep. Returns how many it left for later."""
    left = 0
    with redis().pipeline() as pipe:
        for isin in changed:
            if isin not in engine.securities:
                pipe.hdel(_key(market), isin)
                pipe.hdel(_key(market, "tables"), isin)
                continue
            view = engine.view(isin, DEPTH)
            pipe.hset(
                _key(market), isin, json.dumps(asdict(view) | {"controls": to_fields(engine.controls(isin))})
            )
            if not view.indicative_price:
                pipe.hdel(_key(market, "tables"), isin)
            elif max(len(view.bids), len(view.asks)) < DEPTH:
                pipe.hset(_key(market, "tables"), isin, _table(engine, isin))
            else:
                pipe.sadd(_key(market, "tables-due"), isin)
                left += 1
        pipe.execute()
    return left


def _store_due_tables(market: str, engine: Engine) -> None:
    start = time.monotonic()
    while isin := str(redis().spop(_key(market, "tables-due")) or ""):
        if isin in engine.securities and engine.view(isin, 0).indicative_price:
            redis().hset(_key(market, "tables"), isin, _table(engine, isin))
        if time.monotonic() - start >= TABLE_TURN:
            break
    redis().set(_key(market, "tables-rest"), "", px=1 + int((time.monotonic() - start) * TABLE_REST * 1000))


def _table(engine: Engine, isin: str) -> str:
    table = engine.auction_table(isin)
    assert table
    return json.dumps(to_fields(table))


def read_book(market: str, text: str) -> Book:
    view = json.loads(text)

    def levels(side: str) -> list[Level]:
        return [Level(from_units(each["price"]), each["quantity"], each["orders"]) for each in view[side]]

    return Book(
        market=market,
        isin=view["security"],
        phase=Phase(view["phase"]),
        reference_price=from_units(view["reference_price"]),
        bids=levels("bids"),
        asks=levels("asks"),
        indicative_price=view["indicative_price"] and from_units(view["indicative_price"]),
        indicative_quantity=view["indicative_quantity"],
        market_bids=view["market_bids"],
        market_asks=view["market_asks"],
        surplus=view["surplus"],
        frozen=view["frozen"],
        controls=from_fields(Controls, view["controls"]),
    )
