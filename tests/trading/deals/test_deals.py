import re

import pytest
from django.urls import reverse

from exchange.accounts.roles import Role
from exchange.outbox import messages as outbox
from tests.support.cases import clause_of, succeeded
from tests.support.deals import answer, attempt_request, case_of, enter, last_fill, make_deal
from tests.support.securities import listed
from trading.deals import services
from trading.deals.models import Deal
from trading.members.models import TraderBar
from trading.orders.models import Trade
from trading.reports.models import Report


def warned_of(response):
    """The clauses that the warning names."""
    if response.status_code == 201:
        return []
    assert response.json()["code"] == "outside-conditions", response.content
    return re.findall(r"\((XT 17\.4[.\d]*)\)", response.json()["detail"])


@pytest.mark.clause("XT 17.1")
def test_named_traders_confirmation_makes_one_trade_that_cannot_be_cancelled(floor, cast, api):
    deal = succeeded(enter(floor, client_deal_id="d1", capacity="agent", client="77"))
    again = enter(floor, client_deal_id="d1", capacity="agent", client="77")
    assert (again.status_code, again.json()["id"]) == (200, deal["id"])
    assert enter(floor, client_deal_id="d1", quantity=2000).status_code == 409
    colleague, stranger = (
        cast.person("colleague", cast.other_trader.firm, Role.TRADER),
        cast.new_trader("third"),
    )
    refusals = [answer(floor, deal, by=each).status_code for each in (cast.trader, colleague, stranger)]
    assert (refusals, Trade.objects.count()) == ([403, 403, 404], 0)
    assert api(stranger).get("/api/v1/deals/").json()["results"] == []

    first, second = succeeded(answer(floor, deal)), succeeded(answer(floor, deal))
    assert first == second
    assert (first["state"], first["breaches"], first["client_deal_id"]) == ("confirmed", [], None)
    trade = Trade.objects.get()
    assert (trade.kind, trade.price, str(trade.agreed_settlement)) == ("negotiated", 100, "2026-03-04")
    sides = {(fill.trader, fill.side, fill.client) for fill in trade.fills.all()}
    assert sides == {(cast.trader, "buy", "77"), (cast.other_trader, "sell", "")}
    assert Report.objects.filter(kind="traded").count() == 2
    assert clause_of(attempt_request(floor)) == "XT 5.6.2"
    assert answer(floor, deal, "withdraw", by=cast.trader).status_code == 409


@pytest.mark.clause("XB III 17.1")
def test_bad_deal_is_refused_with_its_clause(floor, cast):
    assert clause_of(enter(floor, security="BOND")) == "XB III 17.1"
    assert clause_of(enter(floor, capacity="agent")) == "XT 7.2"
    assert clause_of(enter(floor, settles_on="2026-03-07")) == "XT 17.3"
    assert clause_of(enter(floor, settles_on="2026-02-27")) == "XT 17.3"
    assert clause_of(enter(floor, other_trader=cast.new_trader("outsider").pk)) == "XT 17.1"
    for odd in [{"security": "NONE"}, {"price": "0"}, {"price": "1.00001"}, {"other_trader": "9" * 30}]:
        assert enter(floor, **odd).status_code == 400
    assert enter(floor, by=cast.supervisor).status_code == 403
    assert not Deal.objects.exists()


@pytest.mark.clause("XT 17.1")
def test_deals_keep_the_hours_and_lapse_at_the_close(floor, cast):
    declined, withdrawn, late, in_time = (succeeded(enter(floor)) for _ in range(4))
    assert answer(floor, withdrawn, "withdraw").status_code == 403
    assert succeeded(answer(floor, withdrawn, "withdraw", by=cast.trader))["state"] == "withdrawn"
    assert succeeded(answer(floor, declined, "decline"))["state"] == "declined"
    assert answer(floor, declined).status_code == answer(floor, withdrawn).status_code == 409

    assert floor.supervise(floor.share, "halt").status_code == 204
    assert clause_of(enter(floor)) == clause_of(answer(floor, late)) == "XT 17.2"
    assert floor.supervise(floor.share, "resume").status_code == 204
    floor.at("02 17:19:59")
    services.lapse_unconfirmed()
    succeeded(answer(floor, in_time))
    floor.at("02 17:20:00")
    assert (clause_of(enter(floor)), clause_of(answer(floor, late))) == ("XT 17.2", "XT 17.6")
    services.lapse_unconfirmed()
    assert Deal.objects.get(pk=late["id"]).state == "lapsed"
    floor.at("03 08:14:59")
    assert clause_of(enter(floor)) == "XT 17.2"
    floor.at("03 08:15:00")
    succeeded(enter(floor))


def test_both_sides_need_their_rights_at_the_confirmation(floor, cast):
    deal = succeeded(enter(floor))
    for trader, status in [(cast.trader, 422), (cast.other_trader, 403)]:
        bar = TraderBar.objects.create(trader=trader, kind="login")
        assert answer(floor, deal).status_code == status
        bar.delete()
    succeeded(answer(floor, deal))


@pytest.mark.clause("XT 17.4.1")
def test_least_value_and_settlement_days_are_warned_of(floor):
    listed("FORINT", "beta", currency="HUF")
    floor.turn()
    assert warned_of(enter(floor, price="99.9999")) == ["XT 17.4.1"]
    assert warned_of(enter(floor, security="FORINT", quantity=249_999)) == ["XT 17.4.1"]
    assert warned_of(enter(floor, security="FORINT", quantity=250_000)) == []
    for day, clauses in [("02", ["XT 17.4.3"]), ("03", []), ("11", []), ("12", ["XT 17.4.3"])]:
        assert warned_of(enter(floor, settles_on=f"2026-03-{day}")) == clauses


@pytest.mark.clause("XT 17.4.2")
def test_price_is_held_to_the_base_price_and_the_weighted_spread_unless_exempt(floor, cast):
    for side, price in [("buy", "99"), ("buy", "98"), ("sell", "101"), ("sell", "104")]:
        succeeded(floor.order(cast.trader, side, 1000, price, "SHARE"))
    spread, base = ["XT 17.4.2.3"], ["XT 17.4.2.1"]
    for price, clauses in [("98.4999", spread), ("98.5", []), ("102.5", []), ("102.5001", spread)]:
        assert warned_of(enter(floor, quantity=2000, price=price)) == clauses
    for price, clauses in [("69.9999", base), ("70", []), ("130", []), ("130.0001", base)]:
        assert warned_of(enter(floor, quantity=2001, price=price)) == clauses
    assert warned_of(enter(floor, price="500", exemption="portfolio")) == []

    assert floor.supervise(floor.share, "halt").status_code == 204
    assert floor.supervise(floor.share, "reset", price_limit="20").status_code == 204
    assert floor.supervise(floor.share, "resume").status_code == 204
    assert warned_of(enter(floor, quantity=2001, price="120")) == []
    assert warned_of(enter(floor, quantity=2001, price="120.0001")) == base


@pytest.mark.clause("XT 17.4.4")
def test_member_is_on_both_sides_only_for_a_client(floor, cast, api):
    colleague = cast.person("colleague", cast.trader.firm, Role.TRADER)
    in_house = succeeded(enter(floor, other_trader=colleague.pk))
    assert warned_of(answer(floor, in_house, by=colleague)) == ["XT 17.4.4"]

    alone = succeeded(enter(floor, other_trader=cast.trader.pk))
    assert clause_of(answer(floor, alone, by=cast.trader, acknowledged=True)) == "XT 17.1"
    assert succeeded(answer(floor, alone, by=cast.trader, capacity="agent", client="5"))["breaches"] == []
    details = f"/api/v1/trades/{last_fill(cast.trader).pk}/details/"
    succeeded(api(cast.trader).patch(details, {"capacity": "own-account"}, format="json"))
    outbox.deliver_due()
    assert [each.condition for each in Deal.objects.get(pk=alone["id"]).breaches.all()] == ["own-account"]


@pytest.mark.clause("XT 17.5")
def test_warned_traders_go_ahead_on_the_pages_and_surveillance_sees_the_breach(
    floor, cast, browse, monkeypatch
):
    posted = []
    monkeypatch.setattr(outbox, "post", lambda topic, **payload: posted.append((topic, payload)))
    succeeded(floor.order(cast.trader, "buy", 7, "99", "SHARE"))
    buyer, seller = browse(cast.trader), browse(cast.other_trader)
    assert "acknowledged" not in buyer.get("/deals/new/").text
    form = {"security": floor.share.isin, "side": "buy", "quantity": "10", "price": "100", "text": "Secret"}
    form |= {"other_trader": cast.other_trader.pk, "settles_on": "2026-03-04", "capacity": "own-account"}
    form |= {"client_deal_id": "private-id"}
    warning = buyer.post("/deals/new/", form).text
    assert all(text in warning for text in ["below 100,000 EUR", "acknowledged", "Secret"])
    page = buyer.post("/deals/new/", form | {"acknowledged": "on"}).url

    assert page in seller.get(reverse("desk")).text
    warning = seller.post(page, {"capacity": "own-account"}).text
    assert "below 100,000 EUR" in warning
    assert "private-id" not in warning
    assert seller.post(page, {"capacity": "own-account", "acknowledged": "on"}).url == page
    deal = Deal.objects.get()
    assert (deal.book["bids"], deal.book["base_price"]) == ([{"price": "99", "quantity": 7}], "100")
    assert ("deal.outside-conditions", {"deal": deal.pk}) in posted
    officer = browse(cast.surveillance)
    assert page in officer.get("/deals/?conditions=breached").text
    assert "below 100,000 EUR" in officer.get(page).text
    assert b"Least value" in officer.get("/deals/?conditions=breached&export=csv").getvalue()


@pytest.mark.clause("XT 18.2")
def test_resolution_suspends_deals_until_another_lifts_it(floor, cast, api):
    def propose(procedure, **facts):
        facts |= {"security": "SHARE", "reasons": "The volume cap was reached."}
        return api(cast.supervisor).post(f"/api/v1/procedures/{procedure}/", facts, format="json")

    waiting = succeeded(enter(floor))
    assert propose("deal-resumption").status_code == 409
    case = case_of(floor, propose("deal-suspension", notified_on="2026-02-27"))
    assert case.deadlines() == {"XT 18.2": "2026-03-03"}
    assert propose("deal-suspension", notified_on="2026-02-27").status_code == 409
    case.take(cast.signatory, "return-draft", note="Cite the notice.")
    case.take(cast.supervisor, "redraft", reasons="Notice 12 says that the cap was reached.")
    case.sign()
    assert clause_of(enter(floor)) == clause_of(answer(floor, waiting)) == "XT 18.2"
    floor.trade(1, "100", "SHARE")
    case_of(floor, propose("deal-resumption")).sign()
    assert make_deal(floor)["state"] == "confirmed"
