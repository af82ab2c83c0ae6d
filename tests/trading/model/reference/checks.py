"""Why an order is refused. Of several reasons, the first in their published order counts."""

from datetime import timedelta
from fractions import Fraction

from tests.trading.model.reference.book import Refused
from tests.trading.model.reference.matching import offers
from tests.trading.model.reference.rules import EURO


def refuse_if(condition, reason):
    if condition:
        raise Refused(reason)


def check_access(book, accepts_surplus=False):
    refuse_if(book.phase == "closed", "market-closed")
    refuse_if(book.phase == "halted", "halted")
    refuse_if(book.frozen, "frozen")
    refuse_if(book.phase == "balancing" and not accepts_surplus, "balancing")


def check_order(book, order, confirmed, trader="", sized=True):
    check_terms(book, order)
    check_validity(book, order)
    check_numbers(book, order)
    check_trader(book, order, trader)
    if order.peak is not None and sized:
        check_iceberg(book, order)
    refuse_if(book.breaks_price_limit(order), "outside-price-limit")
    generous = book.too_generous(order, book.reference, book.dynamic_corridor)
    refuse_if(generous and not confirmed, "price-not-confirmed")  # XB III 5.1.4
    check_phase(book, order)


def check_terms(book, order):
    limit, stop = order.type == "limit", order.stop_price is not None
    refuse_if({*order.kinds, order.restriction} - (book.rules.offered - book.withdrawn), "not-offered")
    refuse_if(limit and order.price is None, "price-missing")
    refuse_if(not limit and order.price is not None, "price-not-allowed")
    if order.type == "market" and not book.rules.bonds:
        refuse_if(not (order.immediate or stop), "market-order-cannot-rest")
    if order.type == "market-to-limit":
        refuse_if(not order.immediate, "market-to-limit-cannot-rest")
    if order.peak is not None:
        restricted = order.execution or stop or order.phases not in ("", "main")
        refuse_if(not limit or restricted, "iceberg-combination")
    if stop:
        refuse_if(order.execution or order.phases, "stop-combination")
    if order.bound is not None:
        restricted = order.execution or order.restriction not in ("", "closing")
        refuse_if(not limit or restricted, "strike-match-combination")
    refuse_if(order.execution == "boc" and not limit, "boc-not-limit")
    refuse_if(order.restriction == "surplus" and not order.immediate, "surplus-not-immediate")


def check_validity(book, order):
    refuse_if((order.validity == "gtd") != (order.expires is not None), "invalid-expiry")
    refuse_if(order.expires and order.expires < book.market.day.date, "invalid-expiry")
    if not book.rules.bonds:
        refuse_if(order.expires and order.expires > order.entered + timedelta(days=359), "validity-too-long")
        refuse_if(not order.persistent and order.validity != "day", "non-persistent-not-day")


def check_numbers(book, order):
    until, lifted_value, lifted_quantity = book.lifted.get(order.member, (0, None, None))
    if book.market.now >= until:  # XB III 5.1.3
        lifted_value = lifted_quantity = None
    refuse_if(order.open <= 0, "quantity-not-positive")
    refuse_if(order.open > (lifted_quantity or 999_999_999), "quantity-too-large")
    refuse_if(order.open % book.lot, "odd-lot")
    for price in (order.price, order.stop_price, order.bound):
        if price is not None:
            refuse_if(price <= 0, "price-not-positive")
            refuse_if(price % book.tick_at(price), "off-tick")
    refuse_if(order.bound is not None and not order.allows(order.bound), "bound-beyond-limit")
    refuse_if(value(book, order) > (lifted_value or 30_000_000 * EURO), "value-too-large")


def check_trader(book, order, trader):
    """XB III 5.1.5"""
    most_value, most_quantity = book.market.trader_limits.get((order.member, trader), (None, None))
    refuse_if(most_quantity and order.open > most_quantity, "trader-quantity-limit")
    refuse_if(most_value and value(book, order) > most_value, "trader-value-limit")


def value(book, order):
    """XB III 5.1.5"""
    price = book.reference if order.price is None else order.price
    return price * order.open * (Fraction(book.face_value, 100 * EURO) if book.rules.bonds else 1)


def check_iceberg(book, order):
    """XT 8.11"""
    refuse_if(not 0 < order.peak <= order.open or order.peak % book.lot, "invalid-peak")
    refuse_if(100 * order.peak < 5 * order.open or order.peak < book.minimum_peak, "peak-too-small")
    refuse_if(order.open < book.minimum_iceberg, "iceberg-too-small")
    refuse_if(value(book, order) <= 10_000 * EURO, "iceberg-value-too-small")


def check_phase(book, order):
    trading = book.phase in ("continuous", "balancing", "trade-at-close")
    refuse_if(order.restriction == "surplus" and book.phase != "balancing", "surplus-outside-balancing")
    waits = any(stop.id == order.id for stop in book.triggered)
    refuse_if(order.immediate and not (trading or waits or book.rules.bonds), "ioc-outside-continuous")
    if order.execution == "boc":
        refuse_if(not trading, "boc-outside-continuous")
        refuse_if(book.wants_awake(order) and offers(book, order), "boc-would-trade")
    if book.phase == "post-trading":
        refuse_if(order.quote, "quote-in-post-trading")
        refuse_if(order.validity == "day" and not order.immediate, "day-order-in-post-trading")
