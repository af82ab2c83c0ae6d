"""How long one order over HTTP waits for its committed answer, while screens watch its security."""

import json
import math
import time
from collections.abc import Iterator
from contextlib import closing
from http import HTTPStatus
from threading import Event
from typing import Any

from exchange.accounts.roles import Role
from exchange.config.benchmark.screens import Browser, Screen
from exchange.config.benchmark.venue import Venue
from exchange.config.launcher.checks import CannotStart
from exchange.config.sandbox.cast import made_up_isin

ISIN = made_up_isin("SZELB")
TARGET_MS = 50
WARM_UP = 10  # orders that are not counted
PAUSE = 0.05  # seconds between an answer and the next order


def measure_latency(venue: Venue, *, orders: int, screens: int) -> dict[str, Any]:
    traders, closed = venue.logins(Role.TRADER), Event()
    browsers = [Browser(venue, login) for login in traders]
    try:
        watching = [Screen(browsers[number % len(browsers)], ISIN, closed) for number in range(screens)]
        if not all(screen.is_live.wait(60) for screen in watching):
            raise CannotStart("A trading screen did not come alive.")
        answers = list(_send(venue, [login["api_token"] for login in traders], WARM_UP + orders))[WARM_UP:]
        refreshes, failures = (
            sum(each.refreshes for each in watching),
            sum(each.failures for each in watching),
        )
    finally:
        closed.set()
    waits = sorted(wait for wait, _status in answers)
    return {
        "orders": orders,
        "not_accepted": sum(status != HTTPStatus.CREATED for _wait, status in answers),
        "screens": screens,
        "refreshes": refreshes,
        "failed_refreshes": failures,
        "p50_ms": percentile(waits, 50),
        "p99_ms": percentile(waits, 99),
        "max_ms": waits[-1],
        "target_p99_ms": TARGET_MS,
    }


def percentile(ascending: list[float], per_cent: int) -> float:
    """By nearest rank, so that it is always a value that was measured."""
    return ascending[math.ceil(len(ascending) * per_cent / 100) - 1]


def _send(venue: Venue, tokens: list[str], count: int) -> Iterator[tuple[float, int]]:
    """Two members take turns at one price, so that about every second order trades."""
    with closing(venue.connect()) as connection:

        def call(token: str, path: str, body: object = None) -> tuple[int, bytes]:
            headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
            content = json.dumps(body).encode() if body else None
            connection.request("POST" if body else "GET", f"/api/v1/{path}/", content, headers)
            response = connection.getresponse()
            return response.status, response.read()

        price = json.loads(call(tokens[0], f"books/{ISIN}")[1])["reference_price"]
        for number in range(count):
            order = {"client_order_id": f"latency-{number}", "security": ISIN, "quantity": 1, "price": price}
            start = time.perf_counter()
            status, _body = call(tokens[number % 2], "orders", order | {"side": ("buy", "sell")[number % 2]})
            yield round((time.perf_counter() - start) * 1000, 1), status
            time.sleep(PAUSE)
