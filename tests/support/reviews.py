"""A day with a pattern in it, and the night after it, on the `floor`."""

from exchange.outbox.messages import deliver_due
from tests.support.cases import succeeded
from trading.closing.jobs import close_due_days


def spoof(floor):
    """The trader shows two large bids, sells into a bid above them, and withdraws them."""
    trader, other = floor.cast.trader, floor.cast.other_trader
    floor.trade(1, "100")
    floor.at("02 10:05:00")
    bids = [succeeded(floor.order(trader, "buy", 50, price)) for price in ("99.5", "99.8")]
    floor.at("02 10:05:10")
    floor.order(other, "buy", 5, "100.1")
    floor.order(other, "buy", 1, "100", "SHARE")
    floor.at("02 10:05:20")
    floor.order(trader, "sell", 5, "100.1")
    floor.at("02 10:05:25")
    for bid in bids:
        succeeded(floor.api(trader).delete(f"/api/v1/orders/{bid['id']}/"))


def overnight(floor, day="02"):
    floor.at(f"{day} 23:00")
    close_due_days()
    deliver_due()
