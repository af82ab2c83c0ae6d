"""What holds between any two commands. It walks every order, so it is for tests."""

from trading.engine.book import Ladder
from trading.engine.state import Security, State
from trading.engine.terms import Phase


def check_state(state: State) -> None:
    timers = [security.due for security in state.securities.values() if security.due is not None]
    assert state.next_due == min(timers, default=None), "next_due is not the earliest timer"
    assert all(due > state.time for due in timers), "a timer is overdue"
    for security in state.securities.values():
        _check_security(security)


def _check_security(security: Security) -> None:
    book, listing = security.book, security.listing
    assert security.phase is Phase.CLOSED or security.due is not None, "the phase never ends"
    assert security.phase is not Phase.CLOSED or not book.orders, "a day order outlived its day"
    assert security.phase is not Phase.CONTINUOUS or book.overlap() is None, "the book is crossed"
    assert book.orders == {order.id: order for order in book}, "the index and the levels disagree"
    for order in book:
        assert order.quantity > 0, "a filled order rests"
        assert order.quantity % listing.lot == 0, "an odd lot rests"
        assert order.level.price % listing.tick == 0, "an order rests off the tick"
        assert security.owners[order.id] == order.member, "an order has the wrong owner"
    _check_ladder(book.bids)
    _check_ladder(book.asks)


def _check_ladder(ladder: Ladder) -> None:
    assert ladder.best is next(iter(ladder), None), "the best level is stale"
    for level in ladder:
        orders = list(level)
        assert level.count == len(orders) > 0, "a level is empty or miscounted"
        assert level.quantity == sum(order.quantity for order in orders), "a level's total is wrong"
        assert [*(order.ahead for order in orders), level.last] == [None, *orders], "a link is broken"
