"""What staff can do to one security."""

from tests.trading.model.reference.checks import refuse_if
from tests.trading.model.reference.phases import hold_auction


def freeze(book):
    refuse_if(book.phase != "extended-volatility", "not-extended")
    refuse_if(book.frozen, "frozen")
    book.frozen = True
    book.report("Frozen")


def release(book):
    refuse_if(book.phase != "extended-volatility", "not-extended")
    book.report("Released")
    hold_auction(book)


def schedule_auction(book, start, end):
    day, now = book.market.day, book.market.now
    overlaps = any(start < other_end and other_start < end for other_start, other_end in book.intraday)
    refuse_if(
        overlaps or not max(now, day.continuous) <= start < end < day.closing_call, "invalid-auction-time"
    )
    book.intraday.append((start, end))
    book.report("AuctionScheduled", start, end)


def reset_prices(book, reference_price=None, base_price=None, **widths):
    """XB III 6.7"""
    needs_rest = reference_price or base_price or set(widths) - {"price_limit"}
    refuse_if(needs_rest and book.phase not in ("closed", "halted"), "reset-while-trading")
    if reference_price:
        book.reference = book.static = reference_price
    if base_price:
        book.base = book.next_base = base_price
    for name, width in widths.items():
        setattr(book, name, width or getattr(book.rules, name))
    book.report("PricesReset")


def lift_limit(book, member, until, maximum_value, maximum_quantity):
    book.lifted[member] = until, maximum_value, maximum_quantity
    book.report("LimitLifted")


def amend(book, keep_orders, **terms):
    """XB III 12, 12.1"""
    changed = {name for name in ("tick", "ticks", "lot", "face_value") if terms[name] != getattr(book, name)}
    if changed & {"tick", "ticks"} or (changed and not keep_orders):
        book.delete_where(lambda order: True, "terms-changed")
    vars(book).update(terms)
    book.report("Amended")


def withdraw(book, kinds):
    """XB III 12"""
    book.withdrawn = set(kinds)
    book.delete_where(lambda order: order.kinds & book.withdrawn, "type-withdrawn")
    book.report("Withdrawn")
