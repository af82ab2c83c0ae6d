"""Negotiated deals and cancellation requests through the API, on the `floor`."""

import uuid

from tests.support.cases import Office, Run, succeeded
from trading.orders.models import Fill


def enter(floor, by=None, **changes):
    """A purchase worth exactly the least value, at the base price, for T+2."""
    deal = {
        "client_deal_id": uuid.uuid4().hex,
        "security": "SHARE",
        "side": "buy",
        "quantity": 1000,
        "price": "100",
        "other_trader": floor.cast.other_trader.pk,
        "settles_on": "2026-03-04",
        "capacity": "own-account",
    }
    return floor.api(by or floor.cast.trader).post("/api/v1/deals/", deal | changes, format="json")


def answer(floor, deal, action="confirm", by=None, **changes):
    client = floor.api(by or floor.cast.other_trader)
    return client.post(
        f"/api/v1/deals/{deal['id']}/{action}/", {"capacity": "own-account"} | changes, format="json"
    )


def make_deal(floor, **changes):
    deal = succeeded(enter(floor, acknowledged=True, **changes))
    return succeeded(answer(floor, deal, acknowledged=True))


def last_fill(trader):
    return Fill.objects.filter(trader=trader).latest("pk")


def attempt_request(floor, fill=None, by=None, ground="matching-fault"):
    by = by or floor.cast.trader
    request = {"fill": (fill or last_fill(by)).pk, "ground": ground, "account": "A better offer was skipped."}
    return floor.api(by).post("/api/v1/procedures/trade-cancellation/", request, format="json")


def case_of(floor, response):
    return Run(Office(floor.cast, floor.api), response)


def cancel(floor, fill=None):
    case = case_of(floor, attempt_request(floor, fill))
    case.take(floor.cast.supervisor, "draft-cancellation", reasons="Priority was broken.")
    case.sign()
    return case
