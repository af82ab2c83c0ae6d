"""An incoming order meets the book."""

from tests.trading.model.reference import phases
from tests.trading.model.reference.rules import CALLS


def offers(book, order):
    """Each resting order that this one could trade with now, in turn, with the price of that trade."""
    other_side = "sell" if order.side == "buy" else "buy"
    if order.asleep:
        return []
    if book.phase in ("balancing", "trade-at-close"):
        takes_part = order.allows(book.auction_price) and (order.at_close or book.phase == "balancing")
        return [(other, book.auction_price) for other in book.executable(other_side) if takes_part]
    if book.phase != "continuous":
        return []
    queue = book.active(other_side)
    limits = [other.price for other in [*queue, order] if other.price is not None]
    against_market = (max if other_side == "buy" else min)([book.reference, *limits])  # XB III 13.6.3
    priced = [(other, against_market if other.price is None else other.price) for other in queue]
    return [(other, price) for other, price in priced if order.allows(price)]


def is_allowed(book, price):
    return book.phase != "continuous" or book.in_corridors(price)


def can_fill(book, order):
    available = 0
    for other, price in offers(book, order):
        if not is_allowed(book, price):  # XB III 16.14
            break
        available += other.open
    return available >= order.open


def match(book, order):
    if order.type == "market-to-limit":  # XT 8.12
        order.price = next((price for _, price in offers(book, order)), None)
    if order.execution == "fok" and not can_fill(book, order):
        book.delete(order, "fok-unfilled")
        return
    quantity, prices, interrupted = order.open, [], False
    while order.open and (offered := offers(book, order)):
        other, price = offered[0]
        if interrupted := not is_allowed(book, price):  # XB III 16.13
            break
        take(book, order, other, price)
        prices.append(price)

    if prices:
        book.reference = prices[-1]  # XB III 16.11
        if order.peak is not None:  # XT 8.5
            order.shown = min(order.open, order.peak - (quantity - order.open) % order.peak)
    if order.open and order.immediate:
        book.delete(order, "ioc-unfilled")
    book.trigger_stops(prices)
    if interrupted:
        phases.start_short_call(book, "volatility-call")
    elif book.phase == "balancing" and not book.executable():
        phases.move_on(book)


def take(book, order, resting, price):
    if resting.peak is None or book.phase == "balancing":
        book.trade(order, resting, price, min(order.open, resting.open))
        resting.show_fresh_peak()
        return
    quantity = min(order.open, resting.shown)
    book.trade(order, resting, price, quantity)
    resting.shown -= quantity
    if not resting.shown:  # XT 11.1.2
        resting.show_fresh_peak()
        book.stamp(resting)


def settle(book):
    """What follows by itself from a command or a change of phase."""
    interrupted = book.phase == "extended-volatility" and not (book.auction or book.frozen)
    if interrupted and book.rules.bonds and not book.indicative():  # XB III 16.26
        phases.move_on(book)
    while order := next((order for order in book.triggered if admits(book, order)), None):
        book.triggered.remove(order)
        book.stamp(order)
        book.report("Woken", order.id, False)
        match(book, order)


def admits(book, stop):
    """XT 13.6.1"""
    if stop.type == "market":
        return book.phase == "continuous"
    return book.phase in {"pre-trading", "continuous", "post-trading", *CALLS}
