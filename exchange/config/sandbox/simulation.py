"""Members that trade by themselves, in the sandbox's own securities and in no others."""

import uuid
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass
from decimal import Decimal
from random import Random

from exchange.accounts.models import User
from exchange.config.sandbox.cast import POOLED_CLIENTS, SIMULATED, SIMULATED_TICKERS
from exchange.errors import Refused
from listings.securities.models import Security
from trading.books import book_of
from trading.engine import Capacity, Details, Phase, Side
from trading.orders import entry
from trading.orders.models import Status

ACTIVE = (Phase.OPENING_CALL, Phase.CONTINUOUS, Phase.CLOSING_CALL)
# For their own account, two members that keep meeting their own orders would fill the inbox with wash trades.
FOR_CLIENTS = Details(Capacity.AGENT, client=POOLED_CLIENTS)
RESTING = 6  # orders that a simulated member leaves in one security


@dataclass(frozen=True)
class Intention:
    side: Side
    quantity: int
    price: Decimal


def intentions(
    random: Random, security: Security, reference: Decimal, *, vigour: int = 1
) -> Iterator[Intention]:
    """A bid and an offer around a slightly new opinion of the price, and an order that meets one of them."""
    basis_point = reference / 10_000 / (4 if security.is_debt else 1)
    tick = security.tick_at(reference * Decimal("1.05"))  # a higher band's tick suits the band below, too
    step = max(tick, Decimal("0.005")) if security.is_debt else tick
    pull = (security.registration_price - reference) / 100
    middle = reference + pull + random.randint(-8, 8) * vigour * basis_point

    def away(side: Side, least: int) -> Decimal:
        distance = max(step, random.randint(least, least + 12) * basis_point)
        return max(step, round((middle - distance if side is Side.BUY else middle + distance) / step) * step)

    def size() -> int:
        return random.randint(1, 8) * (1 if security.is_debt else 25)

    bid, offer = away(Side.BUY, 3), away(Side.SELL, 3)
    yield Intention(Side.BUY, size(), bid)
    yield Intention(Side.SELL, size(), offer)
    yield random.choice([Intention(Side.BUY, size(), offer), Intention(Side.SELL, size(), bid)])


def simulated_traders() -> list[User]:
    return list(User.objects.filter(email__in=[account.email for account in SIMULATED]).order_by("pk"))


def trade_a_little(random: Random) -> None:
    """Through the same gateway, queue and engine as any other member."""
    security = Security.objects.get(ticker=random.choice(SIMULATED_TICKERS))
    book = book_of(security.market, security.isin)
    if book is None or book.phase not in ACTIVE:
        return
    maker, taker = random.sample(simulated_traders(), 2)
    with suppress(Refused):
        wishes = intentions(random, security, book.reference_price)
        for trader, wish in zip((maker, maker, taker), wishes, strict=True):
            entry.enter_order(
                trader=trader,
                security=security,
                client_order_id=uuid.uuid4().hex,
                capacity=FOR_CLIENTS.capacity,
                client=FOR_CLIENTS.client,
                **asdict(wish),
            )
        for old in entry.orders_of(maker).filter(security=security, status=Status.OPEN)[
            RESTING : RESTING + 3
        ]:
            entry.cancel_order(old, trader=maker)
