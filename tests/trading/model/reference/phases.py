"""What follows what in a day, and the auctions between."""

from tests.trading.model.reference.book import within
from tests.trading.model.reference.rules import CALLS, MINUTE, SCHEDULED_CALLS


def change(book, phase, until=None):
    cancel_pending(book)
    if phase not in ("volatility-call", "extended-volatility", "balancing"):
        book.auction = SCHEDULED_CALLS.get(phase)
    book.phase, book.until, book.frozen = phase, until, False
    book.report("PhaseChanged", phase, until)
    if phase in CALLS:
        book.delete_where(lambda order: order.execution == "boc", "boc-in-call")
    for order in book.in_book_order():
        sleep_or_wake(book, order)


def sleep_or_wake(book, order):
    if order.asleep and book.wants_awake(order):
        order.asleep = False
        book.report("Woken", order.id, not book.rules.bonds)
        if book.rules.bonds:  # XB III 11.1.2 e)
            book.stamp(order)
    elif not order.asleep and not book.wants_awake(order):
        order.asleep = True
        book.report("Slept", order.id)


def start_short_call(book, phase):
    market = book.market
    change(book, phase, market.day.with_random_end(market.now + 3 * MINUTE, book.security))


def due(book):
    """When the present phase ends, if only time passes."""
    day = book.market.day
    if book.phase == "closed":
        return None if book.opened else day.pre_trading
    by_schedule = {
        "pre-trading": day.opening_call,
        "opening-call": day.end_of_opening_call(book.security),
        "continuous": min([day.closing_call, *(start for start, _ in book.intraday)]),
        "closing-call": day.end_of_closing_call(book.security),
        "trade-at-close": day.post_trading,
    }
    end = book.until or by_schedule.get(book.phase, day.close)
    return min(end, day.closing_call if yields_to_closing_call(book) else day.close)


def yields_to_closing_call(book):
    """XB III 16.20"""
    late_opening = book.phase == "opening-call" and book.until
    return (late_opening or book.phase in ("intraday-call", "volatility-call")) and book.auction != "closing"


def end_phase(book):
    day, now = book.market.day, book.market.now
    if book.phase == "closed":
        open_day(book)
    elif book.phase in ("opening-call", "closing-call") and not book.until:
        end_call(book)
    elif now >= day.close:
        close_day(book)
    elif now >= day.closing_call and yields_to_closing_call(book):
        move_on(book)
    elif book.phase == "pre-trading" and book.until in (None, day.opening_call):
        change(book, "opening-call")
    elif book.phase == "pre-trading":
        start_reopening_call(book)
    elif book.phase in CALLS:
        end_call(book)
    elif book.phase == "trade-at-close":
        change(book, "post-trading")
    else:
        move_on(book)


def open_day(book):
    day = book.market.day
    book.opened = True
    for order in book.in_book_order():
        if order.last_day(book.rules) < day.date:
            book.delete(order, "expired")
        elif order.stop_price is None and book.breaks_price_limit(order):  # XT 11.4.1
            book.delete(order, "price-limit-broken")
    if book.market.halts or book.halts:
        change(book, "halted")
    else:
        change(book, "pre-trading" if day.pre_trading < day.opening_call else "opening-call")


def close_day(book):
    today = book.market.day.date
    cancel_pending(book)
    book.delete_where(lambda order: (order.last_day(book.rules) or today) <= today, "expired")
    book.intraday = []
    change(book, "closed")


def reopen(book):
    """XB III 19.8, XT 20.8"""
    day, now = book.market.day, book.market.now
    book.resumed = now
    until = max(day.opening_call, now if book.rules.bonds else now + 2 * MINUTE)
    if now >= day.closing_auction:
        end_trading(book)
    elif now < until:
        change(book, "pre-trading", until)
    else:
        start_reopening_call(book)


def start_reopening_call(book):
    day, now, security = book.market.day, book.market.now, book.security
    if now < day.opening_call:
        change(book, "pre-trading")
    elif now >= day.closing_call:
        start_late_closing_call(book)
    elif now + 3 * MINUTE <= day.continuous:
        change(book, "opening-call")
    elif book.resumed < day.continuous:
        start_short_call(book, "opening-call")
    else:
        end = max(now + 3 * MINUTE, take_scheduled_auction(book) or now)
        change(book, "intraday-call", min(day.with_random_end(end, security), day.closing_call))


def start_late_closing_call(book):
    """Three minutes at least, and only if its auction is sure to be held."""
    day, end = book.market.day, book.market.now + 3 * MINUTE
    overruns = end > day.closing_auction
    if day.closing_call == day.closing_auction or (overruns and end + day.longest_random_end >= day.close):
        end_trading(book)
    elif overruns:
        start_short_call(book, "closing-call")
    else:
        change(book, "closing-call")


def take_scheduled_auction(book):
    """The end of the intraday auction that should be running now, if there is one."""
    now = book.market.now
    running = [
        end if start == now else max(end, now + 3 * MINUTE)
        for start, end in book.intraday
        if start <= now < end
    ]
    book.intraday = [(start, end) for start, end in book.intraday if start > now]
    return running[0] if running else None


def end_call(book):
    row = book.indicative()
    if row and book.phase in SCHEDULED_CALLS and not book.in_corridors(row.price):  # XB III 16.30
        start_short_call(book, "volatility-call")
    elif row and not within(row.price, book.reference, 2 * book.dynamic_corridor):  # XB III 16.23
        change(book, "extended-volatility")
    else:
        hold_auction(book)


def hold_auction(book):
    day, now = book.market.day, book.market.now
    row = book.indicative()
    if row:
        uncross(book, row)
    cancel_pending(book)
    if row and row.surplus and book.auction and not book.rules.bonds:  # XT 15.3.23
        change(book, "balancing", now + 2 * MINUTE)
    elif row and book.auction == "closing" and now < day.post_trading:
        change(book, "trade-at-close")
    else:
        move_on(book)


def uncross(book, row):
    book.report("AuctionHeld", row.price, row.quantity)
    book.reference = book.static = book.auction_price = row.price
    while (buys := book.executable("buy")) and (sells := book.executable("sell")):
        book.trade(buys[0], sells[0], row.price, min(buys[0].open, sells[0].open), auction=True)
        for order in (buys[0], sells[0]):
            order.show_fresh_peak()
    book.trigger_stops([row.price])


def cancel_pending(book):
    for order in list(book.cancelling):
        book.delete(order, order.doomed_by)


def move_on(book):
    """To whatever the schedule has after an auction, an interruption or continuous trading."""
    day, now = book.market.day, book.market.now
    dropped = day.closing_call == day.closing_auction
    if book.auction == "closing" or (dropped and now >= day.closing_call):
        end_trading(book)
    elif now > day.closing_call:
        start_late_closing_call(book)
    elif now == day.closing_call:
        change(book, "closing-call")
    elif end := take_scheduled_auction(book):
        change(book, "intraday-call", day.with_random_end(end, book.security))
    else:
        change(book, "continuous")


def end_trading(book):
    if book.market.now < book.market.day.close:
        change(book, "post-trading")
    else:
        close_day(book)
