import pytest

from tests.support.cases import clause_of, succeeded
from tests.support.deals import cancel, last_fill
from trading.reports.models import Report


def amend(floor, fill, by=None, **details):
    return floor.api(by or fill.trader).patch(f"/api/v1/trades/{fill.pk}/details/", details, format="json")


@pytest.mark.clause("XB III 14")
def test_bond_trade_and_cancelled_trade_never_change(floor, cast, browse):
    floor.trade(1, "100")
    assert clause_of(amend(floor, fill := last_fill(cast.trader), text="New")) == "XB III 14"
    assert "XB III 14" in browse(cast.trader).get(f"/fills/{fill.pk}/amend/").text
    floor.trade(1, "100", "SHARE")
    cancel(floor)
    assert clause_of(amend(floor, last_fill(cast.trader), text="New")) == "XB III 5.6.6"


@pytest.mark.clause("XT 14.1")
def test_member_amends_its_own_side_until_1720_and_the_history_is_kept(floor, cast, browse, travel):
    floor.trade(1, "100", "SHARE")
    fill = last_fill(cast.trader)
    assert amend(floor, fill, by=cast.other_trader, text="Theirs").status_code == 404
    assert clause_of(amend(floor, fill, capacity="agent")) == "XT 7.2"
    assert clause_of(amend(floor, fill, capacity="market-maker")) == "XT 7.3"
    for _ in range(2):
        amended = succeeded(amend(floor, fill, capacity="agent", client="7", account="A-1", price="1"))
    history = [(each["detail"], each["old"], each["new"]) for each in amended["amendments"]]
    assert history == [("capacity", "own-account", "agent"), ("client", "", "7"), ("account", "", "A-1")]
    assert (amended["own_id"], last_fill(cast.other_trader).account) == (fill.own_id, "")
    assert [each.member for each in Report.objects.filter(kind="trade-amended")] == [cast.trader.firm]
    assert clause_of(amend(floor, fill, client="8")) == "XT 14.1"

    travel("2026-03-02 17:20:00")
    form = {
        "capacity": "agent",
        "own_id": "mine",
        "settlement_place": "KELER",
        "account": "A-1",
        "text": "<b>",
    }
    page = browse(cast.trader).post(f"/fills/{fill.pk}/amend/", form, follow=True).text
    assert all(text in page for text in ["Own account → Agent", "→ KELER", "→ &lt;b&gt;", "→ mine"])
    travel("2026-03-02 17:20:01")
    assert clause_of(amend(floor, fill, text="Late")) == "XT 14.1"
