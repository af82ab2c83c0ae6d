"""What a member can ask."""

from dataclasses import replace

from tests.trading.model.reference.checks import check_access, check_order, refuse_if
from tests.trading.model.reference.matching import match
from tests.trading.model.reference.order import Order
from tests.trading.model.reference.phases import sleep_or_wake
from tests.trading.model.reference.rules import AWAKE


def new_order(book, quantity, confirmed=True, trader="", **terms):
    order = Order(open=quantity, entered=book.market.day.date, trader=trader, **terms)
    check_access(book, accepts_surplus=order.restriction == "surplus")
    refuse_if(order.id in book.owners, "duplicate-id")
    check_order(book, order, confirmed, trader)
    accept(book, order)
    if order.stop_price is None:
        match(book, order)


def accept(book, order):
    book.orders.append(order)
    book.owners[order.id] = order.member
    book.stamp(order)
    order.asleep = not book.wants_awake(order)
    order.show_fresh_peak()
    book.report("Accepted", order.id, order.member, order.side, order.open, *order.terms)


def quote(book, member, bid_price, bid_quantity, ask_price, ask_quantity, confirmed=True, **named):
    """XB III 7.3"""
    name, today = named["id"], book.market.day.date
    bid = Order(f"{name}:bid", member, "buy", bid_quantity, today, bid_price, persistent=False, quote=name)
    ask = replace(bid, id=f"{name}:ask", side="sell", open=ask_quantity, price=ask_price)
    check_access(book)
    check_order(book, bid, confirmed)
    check_order(book, ask, confirmed)
    refuse_if(bid_price >= ask_price, "crossed-quote")
    book.delete_where(lambda order: order.quote and order.member == member, "replaced")
    book.owners[name] = member
    accept(book, bid)
    accept(book, ask)
    match(book, bid)
    match(book, ask)


def find(book, name, member):
    """The open order of that name, or the open sides of the quote that the name is part of."""
    refuse_if(book.owners.get(name) != member, "unknown-order")
    refuse_if(not any(name in (order.id, order.quote) for order in book.orders), "order-not-open")
    orders = [order for order in book.in_book_order() if name.split(":")[0] in (order.id, order.quote)]
    refuse_if(orders[0] in book.cancelling, "cancel-pending")
    return orders


def cancel_order(book, member, **named):
    waits = book.frozen and book.rules.bonds  # XB III 19.1.1
    if not waits:
        check_access(book)
    for order in find(book, named["id"], member):
        if waits:
            book.cancelling.append(order)
            book.report("CancelPending", order.id)
        else:
            book.delete(order, "cancelled")


def delete_orders(book, member, reason, traders):
    """BT II 5.9. Only the loss of the right overrides a book that takes no cancellation."""
    waits = (book.frozen or book.phase in ("halted", "balancing")) and reason != "right-suspended"
    for order in book.in_book_order():
        if order.member != member or (traders and order.trader not in traders):
            continue
        if not waits:
            book.delete(order, reason)
        elif order not in book.cancelling:
            order.doomed_by = reason
            book.cancelling.append(order)
            book.report("CancelPending", order.id)


def modify_order(book, member, quantity=None, confirmed=True, trader="", **changes):
    check_access(book)
    old = find(book, changes["id"], member)[0]
    refuse_if(old.quote, "quote-not-modifiable")
    new = modified(old, quantity, changes)
    refuse_if(not may_become(book, old, new), "not-modifiable")
    sized = new.open > old.open or new.peak != old.peak
    check_order(book, replace(new, asleep=False), confirmed or new.price == old.price, trader, sized)

    keeps_priority = not loses_priority(book, old, new)
    vars(old).update(vars(new))
    order = old
    if not keeps_priority:
        book.stamp(order)
        order.show_fresh_peak()
        book.triggered.sort(key=lambda stop: stop is order)
    elif order.peak is not None:
        order.shown = min(order.shown, order.peak, order.open)
    book.report("Modified", order.id, keeps_priority, order.open, *order.terms)
    sleep_or_wake(book, order)
    if order.stop_price is None and order not in book.triggered:
        match(book, order)


def modified(old, quantity, changes):
    implied = {}
    if changes.get("type", "limit") != "limit":
        implied["price"] = None
    elif "price" in changes:
        implied["type"] = "limit"
    if changes.get("validity", "gtd") != "gtd":
        implied["expires"] = None
    return replace(old, open=old.open if quantity is None else quantity, **implied | changes)


def may_become(book, old, new):
    """XB III 10.1, XT 10.1"""
    same_sort = (new.type, new.execution, new.restriction) == (old.type, old.execution, old.restriction)
    return (
        (same_sort or old not in book.triggered)
        and new.persistent == old.persistent
        and new.kinds - {"limit", "market"} == old.kinds - {"limit", "market"}
        and (new.restriction == old.restriction or not book.rules.bonds)
        and (new.execution == old.execution or not old.execution)
    )


def loses_priority(book, old, new):
    """XB III 11.1.2, XT 11.1.3"""
    today = book.market.day.date
    return (
        (new.price, new.stop_price, new.type) != (old.price, old.stop_price, old.type)
        or new.open > old.open
        or (new.peak or 0) > (old.peak or 0)
        or (new.last_day(book.rules) or today) > (old.last_day(book.rules) or today)
        or not AWAKE[new.phases] <= AWAKE[old.phases]
    )
