import csv
import lzma
import os
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest
from django.core.management import CommandError

CHECKOUT = Path(__file__).parents[3]
DATA = CHECKOUT.parent / "shared" / "data"

HEADER = "time,action,security,id,member,side,quantity,price,tick"
LISTING = "2026-12-14 09:30:00,list,ABC,,,,,100,0.01"
BUY = "2026-12-14 09:31:00,new,ABC,b1,M1,buy,10,100.50,"
SELL = "2026-12-14 09:32:00.25,new,ABC,s1,M2,sell,4,100,"


def line(event, clock, **fields):
    return {"event": event, "time": f"2026-12-14T{clock}+01:00", "security": "ABC", **fields}


def test_replay_prints_every_event_and_ends_with_the_last_row(run, order_file):
    cancel = "2026-12-14 09:33:00,cancel,ABC,b1,,,,,"
    order = {"execution": ""}
    assert run("replay", order_file(HEADER, LISTING, BUY, SELL, cancel, cancel), "--market", "xtend") == [
        {"event": "day", "time": "2026-12-14T00:00:00.000000+01:00", "date": "2026-12-14"},
        line("listed", "09:30:00.000000", price="100", tick="0.01"),
        line("phase", "09:30:00.000000", phase="continuous"),
        line(
            "accepted",
            "09:31:00.000000",
            id="b1",
            member="M1",
            side="buy",
            quantity=10,
            price="100.5",
            **order,
        ),
        line(
            "accepted", "09:32:00.250000", id="s1", member="M2", side="sell", quantity=4, price="100", **order
        ),
        line("trade", "09:32:00.250000", price="100.5", quantity=4, buy="b1", sell="s1", auction=False),
        line(
            "deleted",
            "09:33:00.000000",
            id="b1",
            quantity=6,
            reason="The member cancelled the order.",
            code="cancelled",
        ),
        line(
            "rejected",
            "09:33:00.000000",
            id="b1",
            reason="The order has already been filled or deleted.",
            clause="XT 12",
            code="order-not-open",
        ),
    ]


def test_the_seed_fixes_the_random_end_and_zero_removes_it(run, order_file):
    path = order_file(
        "time,action,security,price", "2026-12-14 08:00,list,ABC,100", "2026-12-14 10:00,clock,,"
    )

    def opening(*options):
        return run("replay", path, "--market", "xbond", *options)[-1]

    assert opening("--seed", 1) == opening("--seed", 1) != opening("--seed", 2)
    assert opening("--random-end", 0) == line("phase", "09:00:00.000000", phase="continuous")


def test_only_trading_days_start(run, order_file):
    rows = ["2026-12-20 10:00:00,list,ABC,,,,,100,", "2026-12-20 10:00:00,new,ABC,b,,buy,1,100,"]
    events = run("replay", order_file(HEADER, *rows, "2026-12-28 00:00:00,clock,,,,,,,"), "--market", "beta")
    assert [event["date"][-2:] for event in events if event["event"] == "day"] == [
        "18",
        "21",
        "22",
        "23",
        "28",
    ]
    assert (events[2]["code"], events[2]["clause"]) == ("market-closed", "BT 20.3.4")


def test_a_price_finer_than_any_tick_is_a_rejected_order(run, order_file):
    last = run(
        "replay", order_file(HEADER, LISTING, BUY.replace("100.50", "100.00005")), "--market", "xbond"
    )[-1]
    reason = "The price must be a multiple of the tick, 0.01."
    assert last == line(
        "rejected", "09:31:00.000000", id="b1", reason=reason, clause="XB III 7.2", code="off-tick"
    )


def test_defaults_may_be_spelled_out(run, order_file):
    path = order_file(
        f"{HEADER},type,validity,at_close,persistent", f"{LISTING},,,,", f"{BUY},limit,day,no,yes"
    )
    assert run("replay", path, "--market", "beta")[-1]["event"] == "accepted"


@pytest.mark.parametrize(
    ("row", "column", "cause"),
    [
        ("2026-12-14 09:30:59,clock,,,,,,,", "time", "earlier than the previous row"),
        ("2062-12-14 09:32:00,clock,,,,,,,", "time", "Check the year"),
        ("1926-12-14 09:32:00,clock,,,,,,,", "time", "before 1970"),
        ("2026-12-14 09:32:00,alter,ABC,b1,,,,,", "action", "alter"),
        ("2026-12-14 09:32:00,new,ABC,,M1,buy,1,100,", "id", "required"),
        ("2026-12-14 09:32:00,new,ABC,b2,M1,bid,1,100,", "side", "bid"),
        ("2026-12-14 09:32:00,new,ABC,b2,M1,buy,1.5,100,", "quantity", "whole number"),
        ("2026-12-14 09:32:00,new,ABC,b2,M1,buy,1,,", "price", "required"),
        ("2026-12-14 09:32:00,modify,ABC,b1,M1,,,dear,", "price", "dear"),
        ("2026-12-14 09:32:00,list,XYZ,,,,,100,0", "tick", "above zero"),
        ("2026-12-14 09:32:00,list,XYZ,,,,,100,0.00001", "tick", "four decimal places"),
    ],
)
def test_a_bad_row_exits_2_before_any_event(run, stdout, order_file, row, column, cause):
    with pytest.raises(CommandError, match=rf"orders\.csv, row 4, column {column}: .*{cause}") as raised:
        run("replay", order_file(HEADER, LISTING, BUY, row), "--market", "xbond")
    assert (raised.value.returncode, stdout.getvalue()) == (2, "")


def test_a_closed_pipe_ends_the_run_quietly(order_file, tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    command = [
        sys.executable,
        CHECKOUT / "manage.py",
        "replay",
        order_file(HEADER, LISTING),
        "--market",
        "beta",
    ]
    environment = os.environ | {"PARKETT_HOME": str(tmp_path / "home")}
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, env=environment, check=False)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.skipif(not DATA.is_dir(), reason="the AAPL order flow is outside data, and is not here")
def test_an_hour_of_real_order_flow_gives_the_known_fills(run, tmp_path):
    orders = tmp_path / "aapl.csv"
    orders.write_bytes(lzma.decompress((DATA / "aapl-orders.csv.xz").read_bytes()))
    with lzma.open(DATA / "aapl-trades.csv.xz", "rt") as known:
        expected = list(csv.DictReader(known))

    def fills(rows):
        return [(Decimal(row["price"]), int(row["quantity"]), row["buy"], row["sell"]) for row in rows]

    events = run("replay", orders, "--market", "beta")
    assert len(expected) == 4079
    assert fills(event for event in events if event["event"] == "trade") == fills(expected)
    assert [event["code"] for event in events if event["event"] == "rejected"] == ["order-not-open"] * 4
