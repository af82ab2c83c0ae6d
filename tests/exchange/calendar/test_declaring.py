import pytest

from exchange.outbox.messages import deliver_due
from tests.support.information_documents import filed_document


def declare(client, day, *, trading=False):
    body = {"day": day, "is_trading_day": trading, "reason": "System change"}
    return client.post("/api/v1/calendar/", body, format="json")


@pytest.mark.clause("XB I 9 trading day")
def test_open_deadlines_move_with_a_closed_and_an_opened_day(office, cast, api, browse, client):
    case = filed_document(office)
    assert case.read()["due_on"] == "2026-03-30"
    form = {"day": "2026-03-10", "is_trading_day": "closed", "reason": "System change"}
    browse(cast.supervisor).post("/rules/calendar/declare/", form)
    deliver_due()
    assert case.read()["due_on"] == case.deadlines()["XB II 4.7"] == "2026-03-31"
    assert "System change" in client.get("/rules/calendar/").text
    declare(api(cast.supervisor), "2026-03-14", trading=True)
    deliver_due()
    assert case.read()["due_on"] == "2026-03-30"


@pytest.mark.parametrize(
    ("day", "status"), [("2026-02-27", 422), ("2026-03-02", 422), ("2026-03-03", 201), ("2026-03-07", 422)]
)
def test_only_a_future_trading_day_can_be_closed(cast, api, day, status):
    assert declare(api(cast.supervisor), day).status_code == status


def test_only_the_market_supervisor_declares_a_day(cast, api):
    assert declare(api(cast.administrator), "2026-03-10").status_code == 403


@pytest.mark.clause("XB I 9 trading day")
def test_year_shows_its_closed_days_and_offers_only_the_supervisor_to_change_them(cast, browse, client):
    page = client.get("/rules/calendar/?year=2027")
    closed = {str(each.day) for each in page.context["unusual"] if not each.is_trading_day}
    assert {"2027-01-01", "2027-03-15", "2027-03-26", "2027-03-29", "2027-12-31"} <= closed
    assert "declare" not in page.text
    assert "declare/?day=2027-01-04" in browse(cast.supervisor).get("/rules/calendar/?year=2027").text
    assert client.get("/rules/calendar/?year=0").status_code == 404
