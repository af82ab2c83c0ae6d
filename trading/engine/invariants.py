"""What holds between any two commands. It walks every order, so it is for tests and audits."""

from collections import Counter
from collections.abc import Iterable

from trading.engine.events import Accepted, Deleted, Event, Modified, Traded
from trading.engine.levels import Ladder, Order
from trading.engine.lifetimes import last_day, stages
from trading.engine.marks import Ranges
from trading.engine.matching import accepts
from trading.engine.state import Security, State
from trading.engine.terms import CALLS, Execution, Phase, Side
from trading.engine.view import book_view


def check_state(state: State) -> None:
    timers = [security.due for security in state.securities.values() if security.due is not None]
    assert state.next_due == min(timers, default=None), "next_due is not the earliest timer"
    assert all(due > state.time for due in timers), "a timer is overdue"
    for security in state.securities.values():
        _check_security(state, security)
        _check_view(state, security)


def check_history(state: State, events: Iterable[Event]) -> None:
    """Against every event since the engine was empty: quantity is conserved and no limit is violated."""
    left: Counter[tuple[str, str]] = Counter()
    limits: dict[tuple[str, str], int | None] = {}
    for event in events:
        if isinstance(event, Accepted | Modified):
            left[event.security, event.id] = event.quantity
            limits[event.security, event.id] = event.price
        elif isinstance(event, Deleted):
            assert left.pop((event.security, event.id)) == event.quantity, "a deletion loses quantity"
        elif isinstance(event, Traded):
            for side, order_id in ((Side.BUY, event.buy), (Side.SELL, event.sell)):
                assert 0 < event.quantity <= left[event.security, order_id], "an order is overfilled"
                assert accepts(side, limits[event.security, order_id], event.price), "a limit is violated"
                left[event.security, order_id] -= event.quantity
    books = state.securities.items()
    held = {(key, order.id): order.quantity for key, each in books for order in each.book.orders.values()}
    assert dict(+left) == held, "quantity is not conserved"


def _check_security(state: State, security: Security) -> None:
    book, phase = security.book, security.status.phase
    assert phase is Phase.CLOSED or security.due is not None, "the phase never ends"
    assert phase is Phase.CLOSED or (phase is Phase.HALTED) is state.is_halted(security), "a halt is ignored"
    assert phase is not Phase.CONTINUOUS or not book.crossed, "the book is crossed"
    assert phase is not Phase.CONTINUOUS or not book.triggered, "a triggered stop waits"
    fresh = Ranges(security.marks, state.day.model if state.day else None)
    for name in ("dynamic", "dynamic_share", "high", "limit", "low", "static"):
        assert getattr(fresh, name) == getattr(security.ranges, name), "a range is stale"
    assert security.continuous is (phase is Phase.CONTINUOUS), "the cached phase is stale"
    on_levels = {order.id: order for ladder in (book.bids, book.asks) for level in ladder for order in level}
    assert on_levels == {key: order for key, order in book.orders.items() if order.level}, (
        "the index is wrong"
    )
    stops = [order for side in Side for order in book.stops[side].values()]
    assert len(stops) == book.stop_count == sum(bool(each.terms.stop_price) for each in book.orders.values())
    for order in (*stops, *book.watched.values(), *book.bounded.values(), *book.triggered.values()):
        assert book.orders.get(order.id) is order, "a closed order is still indexed"
    for order in book.orders.values():
        _check_order(state, security, order)
    _check_ladder(book.bids)
    _check_ladder(book.asks)


def _check_order(state: State, security: Security, order: Order) -> None:
    terms, status, waiting = order.terms, security.status, order.id in security.book.triggered
    assert 0 < order.quantity - order.hidden <= (terms.peak or order.quantity), "the wrong quantity shows"
    assert terms.peak or not order.hidden, "quantity is hidden without a peak"
    assert order.price is None or not order.price % security.ticks.at(order.price), "an order is off the tick"
    assert security.owners[order.id] == order.member, "an order has the wrong owner"
    assert waiting or order.execution not in (Execution.IOC, Execution.FOK), "an immediate order rests"
    assert order.execution is not Execution.BOC or status.phase not in CALLS, "book-or-cancel is in a call"
    awake = not terms.stop_price and not waiting and status.stage in stages(terms)
    assert awake is (order.level is not None), "a stop or a sleeping order shows, or a live one does not"
    if status.phase is Phase.CLOSED and not status.opens_today:
        assert last_day(terms, order.entered, state.today) > state.today.date, "an order outlived its day"


def _check_ladder(ladder: Ladder) -> None:
    within = sum(level.quantity for level in ladder if level.rank <= ladder.edge)
    assert ladder.within == within, "the running depth is wrong"
    assert ladder.best is next(iter(ladder), None), "the best level is stale"
    for level in ladder:
        orders = list(level)
        assert level.count == len(orders) > 0, "a level is empty or miscounted"
        assert level.quantity == sum(order.quantity for order in orders), "a level's total is wrong"
        assert level.hidden == sum(order.hidden for order in orders), "a level's hidden total is wrong"
        assert all(order.price == level.price for order in orders), "an order is on the wrong level"
        assert [*(order.ahead for order in orders), level.last] == [None, *orders], "a link is broken"
        assert orders == sorted(orders, key=lambda order: order.sequence), "a level is out of time order"


def _check_view(state: State, security: Security) -> None:
    orders, view = security.book.orders, book_view(state, security, len(security.book.orders))
    shown = sum(level.quantity for level in view.bids + view.asks) + view.market_bids + view.market_asks
    in_call = security.status.phase in CALLS
    allowed = sum(
        order.quantity - (0 if in_call else order.hidden) for order in orders.values() if order.level
    )
    assert shown <= allowed, "hidden quantity shows"
