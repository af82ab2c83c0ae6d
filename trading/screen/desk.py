"""The trading panels of the desk."""

from exchange import clock
from exchange.accounts.models import User
from exchange.web.access import SignedInRequest
from exchange.web.desk import ROWS
from listings.securities.models import tradable_on
from trading.books import books_of
from trading.host.client import engine_is_up
from trading.members.models import markets_open_to
from trading.orders import entry
from trading.orders.models import Status
from trading.screen import own


def watch_lists(user: User) -> list[dict[str, object]]:
    securities = list(tradable_on(clock.today()))
    return [
        {
            "market": market,
            "up": engine_is_up(market),
            "rows": [(each, books.get(each.isin)) for each in securities if each.market == market],
        }
        for market in markets_open_to(user)
        for books in [books_of(market)]
    ]


def own_activity(request: SignedInRequest) -> dict[str, object]:
    return {
        "open_orders": own.worded(entry.orders_of(request.user).filter(status=Status.OPEN)[:ROWS]),
        "fills": entry.fills_of(request.user)[:10],
        "managed": own.managed_by(request.user),
    }
