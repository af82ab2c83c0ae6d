"""Parts of a running venue are killed, and whatever was acknowledged must be there once."""

import csv
import json
import lzma
import os
import signal
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from decimal import Decimal
from http.client import HTTPConnection
from random import Random
from uuid import uuid4

import pytest

from exchange.calendar.periods import Calendar
from exchange.config.sandbox.cast import made_up_isin
from tests.support.documents import pdf_bytes
from tests.support.requests import FILE, general_form
from tests.support.venue import ROOT
from tests.support.waiting import wait_until

DATA = ROOT.parent / "shared" / "data"


def order(name, side="buy", quantity=1, price="50"):
    return {"client_order_id": name, "security": "SZELA", "side": side, "quantity": quantity, "price": price}


def everything(client, path, **query):
    page = client.get(path, params={"page_size": 1000, **query}).json()
    assert page["next"] is None
    return page["results"]


@pytest.mark.parametrize("victim", ["worker", "redis"])
def test_every_acknowledged_order_and_trade_is_there_once_after_a_kill(venue, victim):
    acknowledged = {}
    book = venue.api("trader").get(f"/books/{made_up_isin('SZELA')}/").json()
    price = (Decimal(book["bids"][0]["price"]) + Decimal("0.0001")).to_eng_string()  # inside the spread

    def send_all(handle, side):
        random = Random(handle)
        for number in range(60):
            body = order(f"{victim}-{side}-{number}", side, random.randint(1, 5), price)

            def answered(body=body):
                answer = venue.api(handle).post("/orders/", json=body)
                assert answer.status_code in (200, 201, 503, 504), answer.text
                return answer.is_success and answer.json()

            acknowledged[body["client_order_id"]] = wait_until(answered)

    with ThreadPoolExecutor() as pool:
        senders = [pool.submit(send_all, "trader", "buy"), pool.submit(send_all, "trader-2", "sell")]
        wait_until(lambda: len(acknowledged) > 30)
        os.kill(killed := venue.pids[victim], signal.SIGKILL)
        assert len(acknowledged) < 120
        for sender in senders:
            sender.result()
    assert venue.pids[victim] != killed

    totals = []
    for handle in ("trader", "trader-2"):
        stored = everything(venue.api(handle), "/orders/", q=victim)
        filled = Counter()
        for fill in everything(venue.api(handle), "/trades/", q=victim):
            filled[fill["client_order_id"]] += fill["quantity"]
        assert len(stored) == len({each["client_order_id"] for each in stored}) == 60
        for each in stored:
            first = acknowledged[each["client_order_id"]]
            assert each["id"] == first["id"]
            assert first["filled"] <= each["filled"] == filled[each["client_order_id"]]
            if each["status"] == "open":
                assert venue.api(handle).delete(f"/orders/{each['id']}/").json()["status"] == "cancelled"
        totals.append((sum(each["quantity"] for each in stored), filled.total()))
    # All at one price, so the smaller side trades in full, which it could not if the book had lost an order.
    (bid, bought), (offered, sold) = totals
    assert bought == sold == min(bid, offered)


def test_stopped_worker_gets_a_clear_answer_and_no_late_order(venue):
    trader = venue.api("trader")
    os.kill(worker := venue.pids["worker"], signal.SIGSTOP)
    try:
        in_doubt = trader.post("/orders/", json=order("in-doubt"))
        wait_until(lambda: not venue.is_healthy())
        refused = trader.post("/orders/", json=order("refused"))
    finally:
        os.kill(worker, signal.SIGCONT)
    assert (in_doubt.status_code, in_doubt.json()["code"]) == (504, "outcome-unknown")
    assert (refused.status_code, refused.json()["code"]) == (503, "unavailable")

    wait_until(venue.is_healthy)
    wait_until(lambda: trader.post("/orders/", json=order("after")).is_success)
    assert everything(trader, "/orders/", q="in-doubt") == everything(trader, "/orders/", q="refused") == []


def test_double_click_on_a_filing_opens_one_case(venue):
    issuer, today = venue.api("issuer"), venue.now().date()
    start = {
        "issuer": issuer.get("/me/").json()["roles"][0]["firm"],
        "form": "general",
        "submission": str(uuid4()),
    }
    first_day = str(Calendar().add_trading_days(today, 10))
    answers = general_form(
        "DOUBLE",
        name="Double click",
        maturity="2099-02-02",
        extract_date=str(today),
        registration_day=first_day,
        first_trading_day=first_day,
    )
    files = {name: ("a.pdf", pdf_bytes()) for name, value in answers.items() if value is FILE}

    def at_once(route, form):
        with ThreadPoolExecutor() as pool:
            return list(pool.map(lambda _: venue.api("issuer").post(route, json=form), range(4)))

    [key] = {answer.json()["key"] for answer in at_once("/requests/", start)}
    texts = {name: value for name, value in answers.items() if name not in files}
    assert issuer.patch(f"/requests/{key}/", data=texts, files=files).json()["open_rows"] == {}
    answers = at_once("/procedures/registration/", {"draft": key})
    assert len({answer.json()["reference"] for answer in answers}) == 1
    assert len(everything(venue.api("issuer"), "/cases/", q="Double click")) == 1


def test_request_far_over_the_limit_is_refused_before_it_is_read(venue):
    with closing(HTTPConnection("127.0.0.1", venue.port, timeout=30)) as connection:
        connection.request("POST", "/cases/new/registration/", headers={"Content-Length": str(2**31)})
        answer = connection.getresponse()
        assert (answer.status, json.load(answer)["code"]) == (413, "too-large")


@pytest.mark.skipif(not DATA.is_dir(), reason="the Nasdaq order flow is not part of this project")
def test_real_order_flow_through_the_queue_stores_the_known_fills(venue, tmp_path):
    orders = tmp_path / "orders.csv"
    orders.write_bytes(lzma.decompress((DATA / "aapl-orders.csv.xz").read_bytes()))
    with lzma.open(DATA / "aapl-trades.csv.xz", "rt") as file:
        expected = [
            (Decimal(row["price"]) * 10_000, int(row["quantity"]), row["buy"], row["sell"])
            for row in csv.DictReader(file)
        ]

    fed = venue.run("feed", str(orders), "--market", "beta")

    assert json.loads(fed.stdout) == {"accepted": 89_404, "rejected": 4, "repeated": 0}, fed.stderr
    side = (
        "(SELECT key FROM trading_fill JOIN trading_order o ON o.id = order_id "
        "WHERE trade_id = t.id AND o.side = ?)"
    )
    stored = venue.query(
        f"SELECT price, t.quantity, {side}, {side} FROM trading_trade t "
        "JOIN listings_security s ON s.id = security_id WHERE ticker = 'AAPL' ORDER BY t.id",
        "buy",
        "sell",
    )
    assert len(expected) == 4079
    assert [(*row[:2], *(key.rpartition(".")[2] for key in row[2:])) for row in stored] == expected
