import pytest

from exchange.outbox.messages import deliver_due
from listings.standing.services import suspend
from trading.supervision.following import follow_actions


def read(client, query="", **headers):
    return client.get(f"/api/v1/member-news/{query}", headers=headers).json()["results"]


def test_news_reaches_the_members_of_its_market_once_and_can_be_resumed(floor, cast, api, browse):
    def send(by=cast.supervisor, **fields):
        news = {"title": "Drill", "text": "<b>At noon.</b>", "reason": "Yearly."} | fields
        return api(by).post("/api/v1/supervision/news/", news, format="json")

    assert [send(request_id="a").json() for _ in range(2)] == [{"number": 1}] * 2
    assert send(request_id="a", title="Other").status_code == 409
    assert (send(by=cast.trader).status_code, send(market="moon").status_code) == (403, 400)
    send(market="xtend", title="Not theirs")
    form = {"market": "beta", "title": "Theirs", "text": "Text", "reason": "Asked."}
    assert "Theirs" in browse(cast.supervisor).post("/supervision/news/", form, follow=True).text

    member = api(cast.trader)
    assert [each["number"] for each in read(member)] == [3, 1]
    assert [[each["number"] for each in read(member, f"?after={n}")] for n in (0, 1, 3)] == [[1, 3], [3], []]
    assert member.get("/api/v1/member-news/?after=x").status_code == 400
    assert read(api(cast.issuer)) == []
    for page in ("/member-news/", "/desk/"):
        text = browse(cast.trader).get(page).text
        assert "&lt;b&gt;At noon." in text
        assert "Not theirs" not in text
        assert "Yearly" not in text


@pytest.mark.clause("XB III 19.5")
def test_halts_hours_and_auctions_announce_themselves_and_one_members_business_does_not(floor, cast, api):
    floor.supervise(floor.bond, "halt")
    floor.supervise(floor.bond, "halt")
    floor.supervise(floor.bond, "resume")
    floor.supervise("beta", "hours", closing_call="16:00")
    floor.supervise(floor.share, "auction", start="11:00", end="11:05")
    floor.supervise(floor.bond, "lift-limit", member=cast.trader.firm.pk, until="10:30", maximum_quantity=9)
    follow_actions()
    follow_actions()
    suspend(floor.share, by=None, ground="supervisor-order", reasons="Ordered.")
    deliver_due()

    news = read(api(cast.other_trader), "?after=0")
    assert [each["title"] for each in news] == [
        *("BOND: Halted", "BOND: Resumed", "BÉTa: Hours changed", "SHARE: Auction scheduled"),
        "SHARE: suspended",
    ]
    assert "Closing call starts: 16:00:00 CET" in news[2]["text"]
    assert "from 11:00:00 CET to 11:05:00 CET" in news[3]["text"]
