from datetime import date, timedelta

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.utils import timezone

from exchange.outbox.messages import deliver_due
from exchange.outbox.models import OutboxMessage
from surveillance.alerts.models import Alert
from surveillance.daily.jobs import review_due_days
from surveillance.daily.models import DayReview
from surveillance.daily.review import review_day
from surveillance.daily.studies import STUDIES
from tests.support.cases import clause_of
from tests.support.reviews import overnight, spoof
from trading.closing.jobs import close_due_days
from trading.engine import Traded

DAY = {"market": "xbond", "day": "2026-03-02"}


@pytest.mark.clause("XT 5.2.2")
def test_day_is_reviewed_after_its_close_and_again_on_request_with_the_same_result(floor, api, browse, cast):
    officer = api(cast.surveillance)
    spoof(floor)
    assert clause_of(officer.post("/api/v1/daily-reviews/", DAY)) == "XT 5.2.2"
    overnight(floor)
    alert = Alert.objects.get(kind="spoofing")
    officer.post(f"/api/v1/alerts/{alert.pk}/dismiss/", {"reason": "A slip."})
    before = list(Alert.objects.order_by("pk").values())

    assert api(cast.supervisor).post("/api/v1/daily-reviews/", DAY).status_code == 403
    asked = officer.post("/api/v1/daily-reviews/", DAY)
    assert (asked.status_code, asked.json()["state"]) == (202, "waiting")
    deliver_due()
    page = browse(cast.surveillance)
    assert "no record" in page.post("/daily-reviews/again/", DAY | {"day": "2026-03-01"}).text
    assert "Being computed" in page.post("/daily-reviews/again/", DAY, follow=True).text
    deliver_due()
    call_command("review_day", DAY["day"], market="xbond")

    [review] = officer.get("/api/v1/daily-reviews/", DAY).json()["results"]
    assert (review["state"], review["runs"]) == ("done", 4)
    assert list(Alert.objects.order_by("pk").values()) == before
    assert [event.step for event in alert.events.all()] == ["dismissed"]


def test_failing_study_is_loud_stops_no_other_and_is_tried_again(
    floor, cast, browse, monkeypatch, mailoutbox
):
    def in_the_pass(walk, market, day):
        walk.before(Traded, lambda trade: 1 / 0)
        return lambda: None

    def in_saving(walk, market, day):
        return lambda: {}["key"] if market == "xbond" else None

    officer = browse(cast.surveillance)
    spoof(floor)
    with monkeypatch.context() as faults:
        faults.setitem(STUDIES, "walking", in_the_pass)
        faults.setitem(STUDIES, "saving", in_saving)
        overnight(floor)
        with pytest.raises(CommandError, match="walking: ZeroDivisionError"):
            call_command("review_day", DAY["day"], market="xbond")
    deliver_due()
    assert set(DayReview.objects.get(**DAY).failures) == {"walking", "saving"}
    assert Alert.objects.filter(kind="spoofing").count() == 1
    assert [mail.to for mail in mailoutbox if "failed" in mail.subject] == [[cast.surveillance.email]]
    assert "alerts may be missing" in officer.get("/desk/").text

    floor.travel("2026-03-03 00:00")
    review_due_days()
    assert "alerts may be missing" not in officer.get("/desk/").text


def test_missed_days_are_caught_up_in_order_outside_a_transaction_and_after_a_kill(floor, monkeypatch):
    seen, outside = [], len(connection.atomic_blocks)

    def watching(walk, market, day):
        if market == "xbond":
            seen.append((day.day, len(connection.atomic_blocks)))
        return lambda: None

    monkeypatch.setitem(STUDIES, "watching", watching)
    floor.at("03 10:00")
    floor.at("03 23:00")
    close_due_days()
    OutboxMessage.objects.filter(topic="day.closed").delete()
    DayReview.objects.create(**DAY, wanted=False, running_until=timezone.now() + timedelta(minutes=1))
    review_due_days()
    assert seen == []
    floor.travel("2026-03-03 23:01")
    review_due_days()
    review_due_days()
    assert seen == [(2, outside), (3, outside)]


def test_day_with_no_orders_costs_few_queries(floor, django_assert_max_num_queries):
    floor.at("02 23:00")
    close_due_days()
    with django_assert_max_num_queries(80):
        assert review_day("xbond", date(2026, 3, 2)).failures == {}
