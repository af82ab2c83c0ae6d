"""What members see of a security, and the prices that the day has made."""

from fractions import Fraction

from tests.trading.model.reference.rules import CALLS


def view(book):
    row = book.indicative() if book.phase in CALLS else None
    surplus = row.surplus if row else 0
    if book.phase == "balancing":
        surplus = sum(order.sign * order.visible for order in book.executable())
    return {
        "phase": book.phase,
        "frozen": book.frozen,
        "bids": levels(book, "buy"),
        "asks": levels(book, "sell"),
        "market": (unpriced(book, "buy"), unpriced(book, "sell")),
        "indicative": (row.price, row.quantity) if row else (None, None),
        "surplus": surplus,
        "centres": (book.reference, book.static, book.base),
        "day": day_prices(book.trades),
    }


def in_sight(book, side):
    """The price at which each order shows, and with what quantity."""
    if book.phase in ("closed", "pre-trading", "post-trading", "halted"):  # XB III 15.3.5
        return []
    if book.phase == "trade-at-close":
        return [(book.auction_price, order.open) for order in book.executable(side)]
    whole = book.phase in CALLS  # XT 8.7
    return [(order.price, order.open if whole else order.visible) for order in book.active(side)]


def levels(book, side):
    shown = in_sight(book, side)
    prices = sorted({price for price, _ in shown if price is not None}, reverse=side == "buy")
    sizes = {level: [quantity for price, quantity in shown if price == level] for level in prices}
    return [(price, sum(quantities), len(quantities)) for price, quantities in sizes.items()]


def unpriced(book, side):
    return sum(quantity for price, quantity in in_sight(book, side) if price is None)


def day_prices(trades):
    """XB I 9"""
    if not trades:
        return None, None, None, 0
    traded = sum(quantity for _, quantity in trades)
    average = Fraction(sum(price * quantity for price, quantity in trades), traded)
    return trades[0][0], trades[-1][0], int(average + Fraction(1, 2)), traded
