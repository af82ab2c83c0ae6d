import io
from datetime import date
from decimal import Decimal

import pytest
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command

from exchange import clock
from exchange.audit.models import AuditEntry
from exchange.mail.models import Mail
from exchange.outbox import messages as outbox
from listings.obligations.services import report_rate
from tests.support.securities import listed_bond
from trading.cancellations.models import Ground
from trading.cancellations.services import decide, draft_cancellation, request_cancellation
from trading.closing import run
from trading.closing.jobs import watch_overdue
from trading.closing.models import DayEnd, SettlementFile
from trading.orders.models import Fill, Trade, TradeKind


def pick(row, *names):
    return tuple(row[name] for name in names)


def contest(trade, cast):
    """Returns what signs the cancellation."""
    fill = trade.fills.get(side="buy").pk
    request = request_cancellation(by=cast.trader, fill=fill, ground=Ground.MATCHING, account="A fault.")
    draft_cancellation(request, by=cast.supervisor, reasons="A fault.", exceptional=True)
    return lambda: decide(request, by=cast.signatory)


@pytest.mark.clause("XB III 18.3")
@pytest.mark.clause("XB I 9 open and close")
def test_the_file_holds_each_standing_trade_and_the_prices_only_the_books(floor, evening, cast):
    for quantity, price in [(10, "100"), (20, "102"), (30, "99"), (10, "101"), (1000, "100.5")]:
        floor.trade(quantity, price, "SHARE")
    floor.trade(3, "99.5", "FIXED")
    deal = Trade.objects.get(quantity=1000)
    for fill in deal.fills.all():
        fill.pk, fill.order, fill.account, fill.settlement_place = None, None, f"={fill.side}", "KELER"
        fill.trade, _ = Trade.objects.get_or_create(
            market="beta",
            security=floor.share,
            time=deal.time,
            price=120,
            quantity=5,
            auction=False,
            kind=TradeKind.NEGOTIATED,
            agreed_settlement=date(2026, 3, 9),
        )
        fill.save()
    contest(deal, cast)()
    evening.at("02 18:00")

    [prices] = evening.day()["prices"]
    assert pick(prices, "open", "high", "low", "close") == ("100", "102", "99", "101")
    assert pick(prices, "volume", "turnover", "average") == (70, "7020", "100.2857")
    header, *trades, total, end = evening.file()
    assert pick(header, "format_version", "trade_day", "file_number", "replaces") == (
        "1",
        "2026-03-02",
        "1",
        "",
    )
    assert [row["settlement_day"] for row in trades] == ["2026-03-04"] * 4 + ["2026-03-09"]
    assert pick(trades[-1], "kind", "buyer_account", "seller_place") == ("negotiated", "'=buy", "KELER")
    assert pick(trades[0], "buyer_name", "seller_name") == (
        cast.trader.firm.name,
        cast.other_trader.firm.name,
    )
    assert pick(total, "currency", "count", "quantity", "total") == ("EUR", "5", "75", "7620.00")
    assert end["count"] == "5"
    # 262 days from 15 June to 4 March: 300,000 at 5% for 262/365 of a year.
    amounts = pick(evening.file(market="xbond")[1], "clean_value", "accrued_interest", "total")
    assert amounts == ("298500.00", "10767.12", "309267.12")
    assert [row["record"] for row in evening.file(market="xtend")] == ["header", "end"]
    assert evening.alarms() == []


@pytest.mark.clause("XB III 5.6.6")
def test_a_cancellation_at_1755_misses_the_file_and_a_later_one_replaces_it(
    floor, evening, cast, monkeypatch
):
    for quantity, price in [(10, "100"), (20, "101"), (30, "102"), (40, "103")]:
        floor.trade(quantity, price, "SHARE")
    first, second, third, fourth = Trade.objects.order_by("pk")
    cancel_first, cancel_third, cancel_fourth = (contest(each, cast) for each in (first, third, fourth))
    news, post = [], outbox.post
    monkeypatch.setattr(outbox, "post", lambda topic, **what: news.append(what) or post(topic, **what))
    evening.at("02 17:55")
    cancel_fourth()
    evening.at("02 17:59:59")
    assert evening.day()["state"] == "open"
    assert evening.run().json()["clause"] == "XB III 5.6.6"
    evening.at("02 18:00")
    original = evening.file()
    assert [row["quantity"] for row in original[1:-2]] == ["10", "20", "30"]
    assert evening.day()["prices"][0]["close"] == "102"
    assert len(evening.run().json()["files"]) == 1

    cancel_third()
    write = run.Draft.write

    def cancel_meanwhile(draft, target):
        monkeypatch.setattr(run.Draft, "write", write)
        written = write(draft, target)
        cancel_first()
        return written

    monkeypatch.setattr(run.Draft, "write", cancel_meanwhile)
    evening.work()
    assert evening.day()["state"] == "changed"
    evening.work()
    header, left, *_ = evening.file(2)
    assert pick(header, "replaces", "note") == ("1", "Replaces file 1 in full.")
    assert left["trade_id"] == str(second.pk)
    assert pick(evening.day()["prices"][0], "open", "close", "volume") == ("101", "101", 20)
    assert evening.file() == original
    assert news.count({"market": "beta", "day": "2026-03-02"}) == 2

    Fill.objects.filter(trade=second, side="buy").update(account="A-1", amended_at=clock.now())
    outbox.post("trade.amended", trade=second.pk)
    evening.work()
    assert evening.file(3)[1]["buyer_account"] == "A-1"
    assert evening.alarms() == []


def test_a_trade_without_its_rate_waits_in_the_file_until_the_rate_arrives(floor, evening, cast):
    terms = {"coupon_type": "floating", "rate_formula": "EURIBOR", "issuer": cast.issuer.firm}
    floater = listed_bond("FLOAT", issue_date=date(2025, 3, 3), maturity=date(2030, 3, 3), **terms)
    listed_bond("LAST", issue_date=date(2025, 3, 4), maturity=date(2026, 3, 4))
    for ticker in ("FLOAT", "FIXED", "LAST"):
        floor.trade(1, "100", ticker)
    evening.at("02 18:00")
    _, waiting, fixed, matured, total, end = evening.file(market="xbond")
    assert [row["record"] for row in (waiting, fixed, matured)] == ["pending", "trade", "pending"]
    assert "No interest rate" in waiting["note"]
    assert (waiting["total"], total["count"], end["count"]) == ("", "1", "3")
    assert evening.day("xbond")["state"] == "incomplete"
    assert [pick(alarm, "cause", "count") for alarm in evening.alarms()] == [("pending", 2)]
    [letter] = Mail.objects.filter(to=cast.supervisor.email, subject__contains="cannot be calculated")
    assert f"{waiting['trade_id']} (FLOAT) is in the settlement file without its amounts" in letter.body
    assert f"{matured['trade_id']} (LAST) would settle on or after the maturity" in letter.body

    for number, rate, accrued in [(2, "3.65", "10.00"), (3, "7.3", "20.00")]:  # for one day
        report_rate(
            by=cast.issuer,
            security=floater,
            period_start=date(2026, 3, 3),
            rate=Decimal(rate),
            correction=True,
        )
        evening.work()
        assert evening.file(number, "xbond")[1]["accrued_interest"] == accrued
    assert [(alarm["count"], bool(alarm["cleared_at"])) for alarm in evening.alarms()] == [
        (1, False),
        (2, True),
    ]


def test_days_wait_for_the_engine_sound_when_overdue_and_catch_up_in_order(floor, evening, cast, browse):
    floor.trade(10, "100", "SHARE")
    desk = browse(cast.supervisor)
    floor.travel("2026-03-02 18:30")
    evening.work()
    assert "has not closed" in evening.run().json()["detail"]
    assert "overdue" not in desk.get("/desk/").text
    floor.travel("2026-03-02 18:31")
    watch_overdue()
    assert "overdue" in desk.get("/desk/").text
    assert evening.alarms() == []
    floor.travel("2026-03-02 18:33")
    watch_overdue()
    watch_overdue()
    assert sorted(alarm["market"] for alarm in evening.alarms()) == ["beta", "xbond"]
    assert Mail.objects.filter(to=cast.supervisor.email, subject__contains="overdue").count() == 2

    evening.at("05 10:00")
    closed = AuditEntry.objects.filter(action="trading-day.closed", details__contains="beta").order_by(
        "sequence"
    )
    assert [entry.subject for entry in closed] == [f"dayend:{evening.end(day=day).pk}" for day in (2, 3, 4)]
    assert [len(evening.file(day=day)) for day in (2, 3)] == [4, 2]
    assert all(alarm["cleared_at"] for alarm in evening.alarms())


def test_a_run_that_dies_or_is_overtaken_leaves_nothing_behind(floor, evening, monkeypatch):
    def keys():
        return {
            name for folder in default_storage.listdir("")[0] for name in default_storage.listdir(folder)[1]
        }

    floor.trade(10, "100", "SHARE")
    evening.at("02 17:30")
    floor.at("03 18:00")
    with monkeypatch.context() as patch:
        patch.setattr(run.alarms, "clear", lambda *_: 1 / 0)
        evening.work()
        before = keys()
        evening.work()
    assert keys() == before
    assert not SettlementFile.objects.exists()
    assert not DayEnd.objects.closed().exists()
    assert "in order" in evening.run(day=3).json()["detail"]

    commit, output = run._Run.commit, io.StringIO()

    def overtake(self, by):
        monkeypatch.setattr(run._Run, "commit", commit)
        call_command("close_day", "2026-03-03", market="beta", stdout=output)
        commit(self, by)

    monkeypatch.setattr(run._Run, "commit", overtake)
    assert evening.run().status_code == 409
    assert output.getvalue().startswith("2026-03-02: closed, 1 trades in settlement-beta-2026-03-02-1.csv")
    assert len(keys() - before) == SettlementFile.objects.count() == 2
    with pytest.raises(CommandError, match="no record"):
        call_command("close_day", "2026-03-01", market="beta")
