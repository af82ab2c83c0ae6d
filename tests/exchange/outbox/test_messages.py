from django.core.mail.backends.locmem import EmailBackend
from django.db import transaction

from exchange.db.counters import last_number, next_number
from exchange.mail.letters import queue_mail
from exchange.outbox import messages as outbox


def count(fail):
    next_number("handled")
    if fail:
        raise RuntimeError("broken")


def test_message_is_handled_once_and_a_failing_one_changes_nothing_and_blocks_nobody(db, travel, monkeypatch):
    monkeypatch.setattr("exchange.outbox.messages.subscribers_of", lambda topic: {"counter": count})
    outbox.post("test", fail=1)
    outbox.post("test", fail=0)
    outbox.deliver_due()
    travel("2026-03-02 11:00")
    outbox.deliver_due()
    assert last_number("handled") == 1
    assert outbox.waiting().get().error == "RuntimeError: broken"


def test_rolled_back_cause_sends_nothing(db, mailoutbox):
    with transaction.atomic():
        queue_mail(to="issuer@test.example", subject="Subject", body="Body")
        transaction.set_rollback(True)
    outbox.deliver_due()
    assert mailoutbox == []


def test_mail_outlives_a_dead_server_which_is_tried_ever_less_often(db, travel, monkeypatch, mailoutbox):
    def refuse(*_):
        raise ConnectionRefusedError

    queue_mail(to="issuer@test.example", subject="Subject", body="Body", secret=True)
    attempts = []
    with monkeypatch.context() as patch:
        patch.setattr(EmailBackend, "send_messages", refuse)
        for second in (0, 4, 5, 14, 15):
            travel(f"2026-03-02 10:00:{second:02}")
            outbox.deliver_due()
            attempts.append(outbox.waiting().get().attempts)
    for hour in (11, 12):
        travel(f"2026-03-02 {hour}:00")
        outbox.deliver_due()
    assert attempts == [1, 1, 2, 2, 3]
    assert [mail.body for mail in mailoutbox] == ["Body"]
