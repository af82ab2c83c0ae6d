"""The books as members see them. They live in Redis, and the engine puts back any that Redis loses."""

import json
from collections.abc import Collection
from dataclasses import asdict, dataclass
from decimal import Decimal
from typing import Any

from redis import RedisError

from exchange.redis_client import redis
from exchange.web.live import nudge
from trading.engine import AuctionTable, Controls, Engine, Phase
from trading.engine.codec import from_fields, to_fields
from trading.labels import PHASES
from trading.prices import from_units


@dataclass(frozen=True)
class Level:
    price: Decimal
    quantity: int
    orders: int


@dataclass(frozen=True)
class Book:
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
    controls: Controls  # these two are for the supervisor, and in the engine's units
    auction: AuctionTable | None

    @property
    def phase_label(self) -> object:
        return PHASES[self.phase]

    @property
    def sell_surplus(self) -> int:
        return max(0, -self.surplus)


def show_books(market: str, engine: Engine, changed: Collection[str]) -> None:
    if redis().hlen(_key(market)) != len(engine.securities):
        changed = {*map(str, redis().hkeys(_key(market))), *engine.securities}
    if not changed:
        return
    with redis().pipeline() as pipe:
        for isin in changed:
            if isin in engine.securities:
                pipe.hset(_key(market), isin, json.dumps(_shown(engine, isin)))
            else:
                pipe.hdel(_key(market), isin)
        pipe.execute()
    nudge(market)


def books_of(market: str) -> dict[str, Book]:
    """By ISIN. Empty while Redis is away."""
    try:
        stored: Any = redis().hgetall(_key(market))
    except RedisError:
        return {}
    return {isin: _book(json.loads(text)) for isin, text in stored.items()}


def book_of(market: str, isin: str) -> Book | None:
    try:
        text = redis().hget(_key(market), isin)
    except RedisError:
        return None
    return _book(json.loads(text)) if text else None


def _key(market: str) -> str:
    return f"engine:{market}:books"


def _shown(engine: Engine, isin: str) -> dict[str, Any]:
    view = engine.view(isin)
    auction = engine.auction_table(isin) if view.indicative_price else None
    return asdict(view) | {
        "controls": to_fields(engine.controls(isin)),
        "auction": auction and to_fields(auction),
    }


def _book(view: dict[str, Any]) -> Book:
    def levels(side: str) -> list[Level]:
        return [Level(from_units(each["price"]), each["quantity"], each["orders"]) for each in view[side]]

    return Book(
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
        auction=view["auction"] and from_fields(AuctionTable, view["auction"]),
    )
