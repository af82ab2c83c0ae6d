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


def reset_prices(book, reference_price=None, base_price=None, ground=None, **widths):
    """XB III 6.7, XT 6.4, 11.3.3"""
    refuse_if(book.phase not in ("closed", "halted"), "reset-while-trading")
    if ground and reference_price and base_price and book.next_base != book.base:
        book.base, book.next_base = base_price, book.next_base * reference_price // book.reference
    elif base_price:
        book.base = book.next_base = base_price
    if reference_price:
        book.reference = book.static = reference_price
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
