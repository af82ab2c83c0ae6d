from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from pathlib import Path

from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.db.models import F

from exchange.mail.models import Mail
from trading.closing import settlement
from trading.closing.amounts import Paper
from trading.closing.trades import Valuer
from trading.journal.models import JournalEntry
from trading.orders.models import Fill, Order, Trade


def found_after(evening, tamper, market="beta"):
    """What a run finds, and how many files there are then. It is all undone again."""
    with transaction.atomic():
        tamper()
        files = evening.run(market).json()["files"]
        findings = [finding for alarm in evening.alarms() for finding in alarm["findings"]]
        transaction.set_rollback(True)
    return " ".join(findings), len(files)


def test_each_change_behind_the_venues_back_is_found_and_replaces_no_file(floor, evening, cast):
    floor.trade(10, "100", "SHARE")
    floor.trade(20, "101", "SHARE")
    unfilled = floor.order(cast.trader, "buy", 5, "99", "SHARE").json()
    evening.at("02 18:00")
    trade = Trade.objects.earliest("pk")
    trades, sides = Trade.objects.filter(pk=trade.pk), Fill.objects.filter(trade=trade)

    def remove():
        with connection.cursor() as cursor:
            cursor.execute(f"DELETE FROM {Trade._meta.db_table} WHERE id = %s", [trade.pk])

    def invent():
        Trade.objects.create(**trades.values().get() | {"id": 999})

    def rewrite_journal(change, sequence=trade.sequence):
        table = JournalEntry._meta.db_table
        with connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
                cursor.execute(f"DROP TRIGGER append_only ON {table}")
            else:
                cursor.execute(f"DROP TRIGGER {table}_no_update")
                cursor.execute(f"DROP TRIGGER {table}_no_delete")
        change(JournalEntry.objects.filter(market="beta", sequence=sequence))

    journal, file = (
        f"Trade {trade.pk} differs from the journal",
        f"Trade {trade.pk} differs from the settlement",
    )
    last = evening.end().last_sequence
    cases = [
        (lambda: trades.update(price=99), journal, file),
        (lambda: trades.update(quantity=9), journal, file),
        (lambda: trades.update(security=floor.fixed), journal, file),
        (lambda: trades.update(kind="negotiated"), journal, file),
        (
            lambda: trades.update(time=F("time") + timedelta(days=1)),
            "is not among the trades",
            "not to settle",
        ),
        (lambda: trades.update(agreed_settlement="2026-03-10"), file),
        (lambda: sides.update(member=cast.trader.firm), journal, file),
        (lambda: sides.update(account="elsewhere"), file),
        (lambda: sides.filter(side="buy").update(side="sell"), journal, file),
        (remove, "is not among the trades", "not to settle"),
        (lambda: trades.update(cancelled_at=trade.time), "disagree on its cancellation"),
        (invent, "Trade 999 is not in the journal", "Trade 999 is missing from"),
        (lambda: rewrite_journal(lambda entry: entry.update(events=[])), "is not in the journal"),
        (lambda: rewrite_journal(lambda entry: entry.delete()), f"lacks entry {trade.sequence}"),
        (lambda: rewrite_journal(lambda entry: entry.delete(), last), f"lacks entry {last}"),
        (lambda: Order.objects.filter(pk=unfilled["id"]).update(status="open"), "should have expired"),
    ]
    assert found_after(evening, lambda: None) == ("", 1)
    for tamper, *expected in cases:
        findings, files = found_after(evening, tamper)
        assert all(words in findings for words in expected), findings
        assert files == 1


def test_a_fault_in_the_writer_is_found_in_the_bytes_that_it_wrote(floor, evening, monkeypatch):
    floor.trade(3, "99.5", "FIXED")
    evening.at("02 17:30")
    floor.at("02 18:00")
    amounts, records = Paper.amounts, settlement.Draft._records

    def a_cent_more(*arguments):
        right = amounts(*arguments)
        cent = Decimal("0.01")
        return replace(right, accrued=right.accrued + cent, total=right.total + cent)

    def writing(change):
        return (
            settlement.Draft,
            "_records",
            lambda draft: [new for each in records(draft) for new in change(each)],
        )

    faults = [
        ((Paper, "amounts", a_cent_more), "differs from the settlement file"),
        ((Valuer, "settles_on", lambda _, trade: trade.time.date()), "differs from the settlement file"),
        (writing(lambda row: [] if row["record"] == "trade" else [row]), "is missing from"),
        (writing(lambda row: [row] * (2 if row["record"] == "trade" else 1)), "unreadable or altered"),
        (writing(lambda row: [row | {"total": 1} if row["record"] == "total" else row]), "do not add up"),
        (writing(lambda row: [] if row["record"] == "end" else [row]), "do not add up"),
    ]
    for fault, expected in faults:
        with monkeypatch.context() as patch:
            patch.setattr(*fault)
            assert expected in found_after(evening, lambda: None, "xbond")[0]


def test_an_order_that_the_engine_failed_to_expire_is_found(floor, evening, cast, monkeypatch):
    floor.order(cast.trader, "buy", 5, "99", "SHARE", client_order_id="stays")
    host = floor.consumers["beta"]._host
    run = host._run

    def forget_expiry(command):
        outcome = run(command)
        return replace(
            outcome, events=[each for each in outcome.events if getattr(each, "reason", "") != "expired"]
        )

    monkeypatch.setattr(host, "_run", forget_expiry)
    evening.at("02 18:00")
    [alarm] = evening.alarms()
    assert alarm["findings"] == [f"Order {cast.trader.firm.pk}/stays should have expired, and is still open."]


def test_an_altered_file_sounds_until_acknowledged_and_is_then_replaced(floor, evening, cast, browse):
    floor.trade(10, "100", "SHARE")
    evening.at("02 18:00")
    path = Path(default_storage.path(evening.end().file.stored.key))
    path.write_bytes(path.read_bytes().replace(b"1000.00", b"1000.01"))
    assert evening.staff.get(f"{evening.url()}files/1/").status_code == 409
    supervisor = browse(cast.supervisor)
    assert "has an alarm" in supervisor.post(f"{evening.end().get_absolute_url()}run/", follow=True).text
    path.unlink()
    evening.run()

    [alarm] = evening.alarms()
    [letter] = Mail.objects.filter(to=cast.supervisor.email, subject__contains="The records differ")
    assert "Settlement file 1 is missing, unreadable or altered." in letter.body
    page = f"/end-of-day/alarms/{alarm['id']}/"
    assert page in supervisor.get("/desk/").text
    route = f"/api/v1/day-end-alarms/{alarm['id']}/acknowledge/"
    assert floor.api(cast.trader).post(route, {"reason": "Mine."}).status_code == 404
    assert floor.api(cast.surveillance).post(route, {"reason": "Mine."}).status_code == 403
    assert "required" in supervisor.post(page, {"reason": " "}).text
    assert "A failed disk." in supervisor.post(page, {"reason": "A failed disk."}, follow=True).text
    assert evening.staff.post(route, {"reason": "Again."}).status_code == 409

    evening.work()
    assert evening.file(2)[1]["total"] == "1000.00"
    assert page not in supervisor.get("/desk/").text
    assert len(evening.alarms()) == 1
