import json

import pytest

from exchange.audit.models import AuditEntry
from listings.standing.models import Suspension
from listings.standing.services import lift, suspend
from trading.journal.models import JournalEntry
from trading.orders.models import Trade
from trading.supervision.actions import OF_MARKET, OF_SECURITY


def standing(floor, security):
    return floor.api(floor.cast.supervisor).get(f"/api/v1/supervision/securities/{security.isin}/").json()


def phase(floor, security):
    return floor.book(security)["phase"]


@pytest.fixture
def extended(floor, cast):
    """The bond would trade 25% above its reference price. Returns the bid."""
    floor.order(cast.other_trader, "sell", 5, "125")
    bid = floor.order(cast.trader, "buy", 8, "125", confirmed=True).json()
    floor.at("02 10:04")
    return bid


def test_only_the_supervisor_acts_and_only_with_a_reason(floor, cast, browse):
    for subject, actions in [("xbond", OF_MARKET), (floor.bond, OF_SECURITY)]:
        for key in actions:
            assert floor.supervise(subject, key, by=cast.trader).status_code == 403
            assert "reason" in floor.supervise(subject, key, reason=" ").json()["errors"]
    page = f"/supervision/securities/{floor.bond.isin}/"
    assert browse(cast.signatory).post(f"{page}halt/", {"reason": "R"}).status_code == 403
    assert floor.api(cast.trader).get(f"/api/v1{page}").status_code == 403
    assert floor.supervise("nowhere", "halt").status_code == 404
    assert not JournalEntry.objects.exclude(trader=None).exists()


def test_every_action_has_a_page(floor, cast, browse):
    supervisor = browse(cast.supervisor)
    for route, actions in [("markets/beta", OF_MARKET), (f"securities/{floor.share.isin}", OF_SECURITY)]:
        for key, action in actions.items():
            assert 'name="reason"' in supervisor.get(f"/supervision/{route}/{key}/").text, action


def test_action_sent_twice_is_journalled_and_audited_once_and_a_rejected_one_is_not_audited(
    floor, cast, browse
):
    assert floor.supervise(floor.bond, "release").json()["code"] == "not-extended"
    for _ in range(2):
        form = {"reason": "The feed is down.", "request_id": "once"}
        page = browse(cast.supervisor).post("/supervision/markets/xbond/halt/", form, follow=True)
    assert page.text.count("The feed is down.") == 1
    entry = AuditEntry.objects.get(action__startswith="trading.")
    assert (entry.action, entry.actor) == ("trading.halt", cast.supervisor.email)
    assert json.loads(entry.details)["reason"] == "The feed is down."


@pytest.mark.clause("XB III 19.7")
def test_technical_halt_and_suspension_are_lifted_each_by_itself(floor, cast):
    floor.supervise(floor.bond, "halt")
    suspend(floor.bond, by=None, ground="supervisor-order", reasons="Ordered.")
    floor.turn()
    lift(Suspension.objects.get(), by=None, reasons="Withdrawn.")
    assert floor.order(cast.trader, "buy", 5, "100").json()["code"] == "halted"

    suspend(floor.bond, by=None, ground="supervisor-order", reasons="Ordered again.")
    assert floor.supervise(floor.bond, "resume").status_code == 204
    assert floor.supervise(floor.bond, "resume").json()["code"] == "not-halted"
    assert (phase(floor, floor.bond), standing(floor, floor.bond)["halts"]) == ("halted", ["suspension"])


@pytest.mark.clause("XT 11.2.5")
def test_persistent_order_outlasts_the_markets_halt(floor, cast):
    orders = [
        floor.order(cast.trader, "buy", 5, "100", "SHARE", persistent=each).json() for each in (True, False)
    ]
    floor.supervise("beta", "halt")
    assert (phase(floor, floor.share), phase(floor, floor.bond)) == ("halted", "continuous")
    floor.supervise("beta", "resume")
    assert phase(floor, floor.share) == "pre-trading"
    assert [floor.now(order)["status"] for order in orders] == ["open", "deleted"]


@pytest.mark.clause("XB III 16.23")
def test_extended_interruption_is_loud_and_shows_its_table_until_released(floor, cast, browse, extended):
    supervisor, page = browse(cast.supervisor), f"/supervision/securities/{floor.bond.isin}/"
    assert "BOND is in an extended interruption" in supervisor.get("/desk/").text
    auction = standing(floor, floor.bond)["auction"]
    assert auction["rows"] == [{"price": "125", "demand": 8, "supply": 5, "executable": 5, "surplus": 3}]
    assert auction["clause"] in supervisor.get(page).text

    supervisor.post(f"{page}release/", {"reason": "Both members confirm."})
    assert (Trade.objects.get().price, phase(floor, floor.bond)) == (125, "continuous")
    assert "extended interruption" not in supervisor.get("/desk/").text


@pytest.mark.clause("XB III 19.1")
def test_cancellation_in_a_freeze_waits_for_the_auction(floor, cast, api, extended):
    floor.supervise(floor.bond, "freeze")
    assert floor.order(cast.trader, "buy", 1, "100").json()["code"] == "frozen"
    for _ in range(2):
        assert api(cast.trader).delete(f"/api/v1/orders/{extended['id']}/").json()["cancel_pending"]
    floor.supervise(floor.bond, "release")
    order = floor.now(extended)
    assert (order["filled"], order["status"], order["cancel_pending"]) == (5, "cancelled", False)


@pytest.mark.clause("XB III 6.7")
def test_prices_are_reset_only_in_a_halt(floor):
    reset = {"reference_price": "80", "dynamic_corridor": "2.5"}
    assert floor.supervise(floor.share, "reset", **reset).json()["code"] == "reset-while-trading"
    floor.supervise(floor.share, "halt")
    assert list(floor.supervise(floor.share, "reset", base_price="80.01").json()["errors"]) == ["base_price"]
    floor.supervise(floor.share, "reset", **reset)
    now = standing(floor, floor.share)
    assert (now["dynamic_corridor"], now["static_corridor"]) == (["78", "82"], ["72", "88"])


@pytest.mark.clause("XT 6.4")
def test_each_corporate_action_keeps_the_value_of_a_holding(floor):
    def adjusted(ground, **terms):
        answer = floor.supervise(floor.share, "adjust", ground=ground, **terms)
        now = standing(floor, floor.share)
        assert now["base_price"] == now["reference_price"]
        return now["base_price"] if answer.status_code == 204 else list(answer.json()["errors"])

    floor.supervise(floor.share, "halt")
    assert adjusted("dividend", dividend="10") == ["dividend"]
    assert adjusted("dividend", dividend="12") == "88"
    assert adjusted("split", held=1) == ["received"]
    assert adjusted("split", held=1, received=4) == "22"
    assert adjusted("bonus-issue", held=10, received=1) == "20"
    assert adjusted("rights-issue", held=2, received=1, subscription_price="15") == "18.35"


@pytest.mark.clause("XB III 15.3.26")
def test_intraday_auction_runs_when_scheduled(floor):
    assert floor.supervise(floor.bond, "auction", start="09:59", end="11:00").status_code == 422
    floor.supervise(floor.bond, "auction", start="11:00", end="11:05")
    floor.at("02 11:00")
    floor.trade(5, "100")
    floor.at("02 11:05:31")
    assert (Trade.objects.get().auction, phase(floor, floor.bond)) == (True, "continuous")


@pytest.mark.clause("XB III 18.2")
def test_day_can_be_shortened_but_extended_only_after_a_technical_halt(floor, cast, browse):
    assert floor.supervise("beta", "hours", close="18:00").json()["code"] == "extension-without-halt"
    floor.supervise("beta", "hours", closing_call="12:00", closing_auction="12:05")
    floor.supervise("beta", "hours", close="12:20")
    assert "12:05:00" in browse(cast.supervisor).get("/supervision/").text
    floor.at("02 12:20")
    assert (phase(floor, floor.share), phase(floor, floor.bond)) == ("closed", "continuous")
    floor.supervise("xbond", "halt")
    assert floor.supervise("xbond", "hours", close="18:00").status_code == 204


def test_lifted_limit_serves_one_member_for_a_time(floor, cast):
    def accepted(trader):
        return floor.order(trader, "buy", 301, "100").status_code == 201

    floor.supervise(floor.bond, "lift-limit", member=cast.trader.firm.pk, until="10:30", maximum_value=10**8)
    assert (accepted(cast.trader), accepted(cast.other_trader)) == (True, False)
    floor.at("02 10:30")
    assert not accepted(cast.trader)


@pytest.mark.clause("XB III 12")
def test_withdrawn_type_is_deleted_and_leaves_the_ticket(floor, cast, browse):
    stop = floor.order(cast.trader, "buy", 5, "102", "SHARE", stop_price="101").json()
    floor.supervise(floor.share, "withdraw-types", kinds=["stop"])
    assert floor.now(stop)["deletion_reason"] == "type-withdrawn"
    assert "stop_price" not in browse(cast.trader).get(f"/trading/{floor.share.isin}/").text


@pytest.mark.clause("XT 6.4")
@pytest.mark.parametrize("when", ["02 11:00", "02 17:21"])
def test_split_adjusts_todays_base_price_and_tomorrows_separately(floor, when):
    floor.trade(1, "104", "SHARE")
    floor.supervise(floor.share, "halt")
    floor.at(when)
    assert floor.supervise(floor.share, "adjust", ground="split", held=1, received=2).status_code == 204
    assert standing(floor, floor.share)["base_price"] == "50"
    floor.at("03 08:20")
    assert standing(floor, floor.share)["base_price"] == "52"
