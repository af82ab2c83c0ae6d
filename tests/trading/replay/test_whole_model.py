from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from exchange.markets.market import Market
from tests.trading.engine.traffic import two_days
from trading.engine import Engine, Rejected
from trading.replay import Days, read_orders, with_trading_days, write_orders

CROSSED = (
    "time,action,security,id,side,quantity,price",
    "2026-12-14 08:00,list,ABC,,,,100",
    "2026-12-14 08:40,new,ABC,b1,buy,7,103",
    "2026-12-14 08:40,new,ABC,s1,sell,5,101",
    "2026-12-14 08:41,new,ABC,s2,sell,0,101",
    "2026-12-14 09:10,clock,,,,,",
)


def printed(path, *options):
    out = StringIO()
    call_command("replay", str(path), "--market", "xtend", "--random-end", "0", *options, stdout=out)
    return out.getvalue().splitlines()


def outcome(commands):
    engine = Engine()
    return [
        event for command in commands for event in engine.handle(command) if not isinstance(event, Rejected)
    ]


@pytest.mark.parametrize("market", list(Market))
def test_written_commands_replay_to_the_same_events_and_each_can_be_printed(market, tmp_path, run):
    commands, path = list(two_days(market, 3)), tmp_path / "day.csv"
    path.write_bytes(b"".join(write_orders(commands)))
    days = Days(market)
    assert outcome(with_trading_days(list(read_orders(path, days)), days)) == outcome(commands)
    assert {"trade", "auction", "modified"} <= {
        line["event"] for line in run("replay", path, "--market", market)
    }


def test_both_sides_of_a_quote_trade_under_its_id(run, order_file):
    path = order_file(
        "time;action;security;id;member;side;quantity;price;ask_price;ask_quantity;type;execution",
        "2026-12-14 10:00;list;ABC;;;;;100;;;;",
        "2026-12-14 10:00;quote;ABC;q;M1;;5;99,5;100,5;6;;",
        "2026-12-14 10:01;new;ABC;b;M2;buy;2;;;;market;ioc",
        "2026-12-14 10:01;modify;ABC;q;;;2;;;;;",
    )
    *_, trade, refusal = run("replay", path, "--market", "xtend")
    assert (trade["price"], trade["buy"], trade["sell"], refusal["clause"]) == ("100.5", "b", "q", "XT 10.5")


def test_explain_prints_each_auctions_table_and_clause(order_file):
    assert printed(order_file(*CROSSED), "--explain") == [
        "2026-12-14 09:00:00 ABC: 5 at 103",
        "XT 13.8.4: the tied prices all leave a buy surplus, and it is the highest.",
        "   price  demand  supply  executable  surplus",
        "*    103       7       5           5    2 buy",
        "     101       7       5           5    2 buy",
        "",
    ]


@pytest.mark.parametrize(("corridor", "interruptions"), [("3", "0"), ("2.99", "1")])
def test_the_summary_shows_what_another_corridor_would_have_done(order_file, corridor, interruptions):
    lines = printed(order_file(*CROSSED), "--summary", "--set", f"dynamic_corridor={corridor}")
    assert lines[1].split() == ["2026-12-14", "ABC", "2", "1", "5", *["103"] * 5, "1", interruptions]
    assert lines[-1].split() == ["quantity-not-positive", "XT", "7.2", "1"]


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("corridor=3", "no parameter 'corridor'"),
        ("price_limit=101", "from 0 to 100"),
        ("close=08:00", "in order"),
    ],
)
def test_a_bad_setting_exits_2(order_file, setting, cause):
    with pytest.raises(CommandError, match=cause) as raised:
        printed(order_file(*CROSSED), "--set", setting)
    assert raised.value.returncode == 2


@pytest.mark.parametrize(
    ("action", "column", "text"),
    [
        *(("rates", "settings", "HUF=dear"), ("rates", "settings", "HUF"), ("day", "settings", "colour=red")),
        *(("hours", "settings", "close=25:00"), ("hours", "settings", "lunch=12:00"), ("day", "seed", "xyz")),
        *(("withdraw", "kind", "odd"), ("reset", "price_limit", "101"), ("amend", "ticks", "100=0")),
    ],
)
def test_a_bad_cell_of_staffs_rows_is_named(order_file, action, column, text):
    with pytest.raises(CommandError, match=f"row 2, column {column}: "):
        printed(order_file(f"time,action,security,{column}", f"2026-12-14 10:00,{action},ABC,{text}"))
