import pytest

from exchange.audit.models import AuditEntry
from trading.cancellations.services import request_cancellation
from trading.journal.models import JournalEntry
from trading.members.passwords import set_password
from trading.orders.models import Fill, Order
from trading.supervision.following import follow_actions

AGREED = "a yellow tram at dawn"


def test_console_shows_what_waits_and_for_how_long(floor, cast, api, browse):
    floor.trade(1, "100", "SHARE")
    fill = Fill.objects.get(member=cast.trader.firm)
    request_cancellation(by=cast.trader, fill=fill.pk, ground="matching-fault", account="A wrong price.")
    floor.order(cast.other_trader, "sell", 5, "125")
    floor.order(cast.trader, "buy", 8, "125", confirmed=True)
    busy = api(cast.supervisor).get("/api/v1/supervision/").json()
    assert [each["rates"] for each in busy["members"]] == [{"xbond": 0.1, "xtend": 0, "beta": 0.1}] * 2
    floor.supervise(floor.share, "halt")
    follow_actions()
    floor.at("02 10:10:45")

    now = api(cast.supervisor).get("/api/v1/supervision/").json()
    assert [each["securities"][0]["phase"] for each in now["markets"] if each["securities"]] == [
        *("extended-volatility", "halted")
    ]
    assert [(each["isin"], each["since"][11:16]) for each in now["interruptions"]] == [
        (floor.bond.isin, "10:03")
    ]
    assert [each["due"] for each in now["cancellations"]] == ["2026-03-02T18:00:00+01:00"]
    assert [each["title"] for each in now["measures"]] == ["SHARE: Halted"]
    page = browse(cast.supervisor).get("/supervision/").text
    for words in ('data-alarm="BOND waits for release"', "It has waited 7 minutes", "469 minutes left"):
        assert words in page
    assert api(cast.trader).get("/api/v1/supervision/").status_code == 404


@pytest.mark.clause("XB III 4.4")
def test_orders_are_cancelled_for_a_member_only_with_its_password_which_is_kept_nowhere(
    floor, cast, api, browse
):
    firm, supervisor = cast.trader.firm, browse(cast.supervisor)
    set_password(firm, by=cast.trader, password=AGREED)
    single = floor.order(cast.trader, "buy", 1, "99").json()
    floor.order(cast.trader, "buy", 2, "99", capacity="agent", client="7")
    floor.order(cast.trader, "buy", 3, "99")
    floor.order(cast.trader, "buy", 4, "99", "SHARE")
    floor.order(cast.other_trader, "buy", 5, "99")

    def cancel(by=cast.supervisor, **fields):
        asked = {"password": AGREED, "reason": "Their head trader rang."} | fields
        return api(by).post(f"/api/v1/supervision/members/{firm.pk}/cancel/", asked, format="json")

    def still_open():
        return sorted(Order.objects.filter(status="open").values_list("quantity", flat=True))

    page = f"/supervision/orders/{single['id']}/cancel/"
    assert page in supervisor.get(f"/supervision/members/{firm.pk}/").text
    wrong = supervisor.post(page, {"password": "a green tram", "reason": "They rang."}).text
    assert ("XB III 4.5" in wrong, "They rang." in wrong, "green tram" in wrong) == (True, True, False)
    assert cancel(scope="firm", password="a green tram").json()["clause"] == "XB III 4.5"
    assert cancel(scope="firm", by=cast.trader).status_code == 404
    assert list(cancel(scope="trader").json()["errors"]) == ["trader"]
    assert list(cancel(scope="trader", trader=cast.other_trader.pk).json()["errors"]) == ["trader"]
    assert (
        len(api(cast.supervisor).get(f"/api/v1/supervision/members/{firm.pk}/orders/").json()["results"]) == 4
    )

    supervisor.post(page, {"password": AGREED, "reason": "They rang."})
    assert still_open() == [2, 3, 4, 5]
    assert [cancel(scope="client", client="7", request_id="c").json() for _ in range(2)] == [
        {"orders": 1}
    ] * 2
    assert cancel(scope="firm", request_id="c").status_code == 409
    cancel(scope="trader", trader=cast.trader.pk, market="beta")
    assert still_open() == [3, 5]
    whole = {"scope": "firm", "password": AGREED, "reason": "Their line is down."}
    done = supervisor.post(f"/supervision/members/{firm.pk}/cancel/", whole, follow=True)
    assert ("It reached 1 order." in done.text, still_open()) == (True, [5])

    kept = f"{list(AuditEntry.objects.values())}{list(JournalEntry.objects.values())}"
    assert ("Their line is down." in kept, "tram" in kept) == (True, False)
