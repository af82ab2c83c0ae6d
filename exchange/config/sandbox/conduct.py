"""What surveillance finds in the sandbox: planted patterns, and a market maker's quotes."""

from collections.abc import Callable
from dataclasses import replace
from datetime import timedelta
from decimal import Decimal

from exchange import clock
from exchange.config.sandbox.floor import Floor
from exchange.config.sandbox.people import People
from listings.securities.models import Security
from surveillance.detectors import planting
from surveillance.detectors.planting import Orders, Scene
from surveillance.makers import agreements
from trading.days import from_micros, to_micros
from trading.engine import BookView, CancelOrder, Quote
from trading.host.messages import Request
from trading.orders.models import order_key, quote_key
from trading.prices import to_units

SUSPECT, COUNTERPARTY = "simulated-1", "simulated-2"
LOT = 100
MAKER, MAKERS_BOND = "trader-2", "HARSA"
QUOTED_PIECES = 5
TIGHT, TOO_WIDE = Decimal(1), Decimal(3)  # points on either side of the price


def plant_a_wash_trade(people: People, floor: Floor) -> None:
    _plant("BMW", lambda scene: planting.wash_trade(scene, 4 * LOT), people, floor)


def plant_ramping(people: People, floor: Floor) -> None:
    _plant("BASF", lambda scene: planting.ramping(scene, 250), people, floor)


def plant_layering(people: People, floor: Floor) -> None:
    _plant("SIEME", lambda scene: planting.layering(scene, 40), people, floor)


def agree_to_make_a_market(people: People, _floor: Floor) -> None:
    agreements.add_security(by=people[MAKER], security=Security.objects.get(ticker=MAKERS_BOND))
    agreements.sign(by=people["market-supervisor"], member=people.firm(MAKER), reference="Sample")


def quote(people: People, floor: Floor, *, margin: Decimal = TIGHT) -> None:
    bond, member = Security.objects.get(ticker=MAKERS_BOND), people.firm(MAKER).pk
    middle, key = round(floor.price_of(bond), 1), quote_key(member, f"{clock.now():%m%d-%H%M}")
    bid, ask = to_units(middle - margin), to_units(middle + margin)
    both = Quote(0, bond.isin, key, str(member), bid, QUOTED_PIECES, ask, QUOTED_PIECES)
    floor.send(bond, Request(key, people[MAKER].pk, both))


def quote_too_wide_for_a_while(people: People, floor: Floor) -> None:
    quote(people, floor, margin=TOO_WIDE)
    clock.set_to(clock.now() + timedelta(minutes=90))
    quote(people, floor)


def _plant(ticker: str, pattern: Callable[[Scene], Orders], people: People, floor: Floor) -> None:
    """The clock moves on with each command."""
    share = Security.objects.get(ticker=ticker)
    traders = {str(people.firm(handle).pk): people[handle].pk for handle in (SUSPECT, COUNTERPARTY)}
    member, other = traders
    tick = to_units(share.tick_at(floor.price_of(share)))
    bid, ask = _best_prices(floor.book_of(share), gap=4 * tick)
    scene = Scene(to_micros(clock.now()), share.isin, bid, ask, tick, LOT, member, other, name=ticker)
    for command in pattern(scene):
        clock.set_to(from_micros(command.time))
        key = order_key(int(command.member), command.id)
        request_id = f"cancel/{key}" if isinstance(command, CancelOrder) else key
        floor.send(share, Request(request_id, traders[command.member], replace(command, id=key)))


def _best_prices(book: BookView, *, gap: int) -> tuple[int, int]:
    """The simulated members may have left a side empty."""
    near = next((level.price for level in (*book.asks, *book.bids)), book.reference_price)
    return book.bids[0].price if book.bids else near - gap, book.asks[0].price if book.asks else near + gap
