import pytest

from exchange.audit import log as audit
from tests.support.cases import clause_of
from trading.members import notice, standing
from trading.members.rights import barred_from, markets_open_to


@pytest.mark.clause("XB III 1.1")
def test_firm_applies_and_trades_only_once_its_admission_is_signed(registry, cast):
    asked = {"firm": registry.firm.pk, "market": "xbond", "section_right": "12/2020"}
    assert registry.attempt("member-application", cast.other_trader, **asked).status_code == 400
    refused = registry.open("member-application", cast.trader, **asked)
    assert registry.attempt("member-application", cast.trader, **asked).status_code == 422
    refused.take(cast.supervisor, "draft-refusal", reasons="No right in the section.")
    assert refused.read(cast.trader)["state"] == "applied"
    refused.sign()
    granted = registry.open("member-application", cast.trader, **asked)
    granted.take(cast.supervisor, "propose", contract="7/2026")
    assert registry.bar() == "XB III 1.1"
    granted.sign()
    assert (registry.bar(), registry.bar("xtend")) == (None, "XB III 1.1")


@pytest.mark.clause("XB III 1.2")
def test_right_returns_only_when_its_last_suspension_has_ended(registry, cast, travel):
    right, _other = registry.admit("xbond"), registry.admit("beta")
    dated = registry.open("member-suspension", membership=right.pk, ground="overload", last_day="2026-03-04")
    assert registry.bar() is None
    dated.sign()
    registry.open("member-suspension", membership=right.pk, ground="collateral").sign()
    assert (registry.bar(), registry.bar("beta")) == ("XB III 1.2", None)
    assert (barred_from("xbond").members, barred_from("beta").members) == ({registry.firm.pk}, set())
    assert "xbond" in markets_open_to(cast.trader)

    registry.open("member-lifting", suspension=right.suspensions.get(last_day=None).pk).sign()
    travel("2026-03-04 23:59")
    standing.end_what_is_due()
    assert registry.bar() == "XB III 1.2"
    travel("2026-03-05 00:00")
    before = audit.length()
    standing.end_what_is_due()
    standing.end_what_is_due()
    assert (registry.bar(), audit.length() - before) == (None, 1)
    history = [change["kind"] for change in registry.read()["rights"][1]["history"]]
    assert history == ["admitted", "suspended", "suspended", "lifted", "expired"]


@pytest.mark.clause("XB III 1.2")
def test_each_market_suspends_only_on_the_grounds_of_its_own_rules(registry, cast):
    rights = {market: registry.admit(market).pk for market in ("xbond", "xtend", "beta")}

    def attempt(market, ground, by=None, **more):
        return registry.attempt("member-suspension", by, membership=rights[market], ground=ground, **more)

    assert [attempt(market, "clearer-asked").status_code for market in rights] == [422, 201, 201]
    assert [attempt(market, "collateral").status_code for market in rights] == [201, 201, 422]
    assert attempt("xbond", "collateral").status_code == 422  # one is already drafted
    assert attempt("xbond", "overload", cast.trader).status_code == 403
    assert attempt("xbond", "overload", last_day="2026-03-01").status_code == 422
    assert clause_of(attempt("xbond", "sanction", last_day="2027-03-03")) == "XB III 3.7.3"
    assert attempt("xbond", "sanction", last_day="2027-03-02").status_code == 201


@pytest.mark.clause("XB III 1.4")
def test_notice_ends_the_right_after_thirty_days_and_the_firm_can_return(registry, cast, travel):
    right = {"membership": registry.admit("xbond").pk}
    assert registry.attempt("member-notice", cast.other_trader, **right).status_code == 400
    early = registry.attempt("member-notice", cast.trader, last_day="2026-03-31", **right)
    assert clause_of(early) == "XB III 1.4"
    registry.open("member-notice", cast.trader, last_day="2026-05-04", **right).take(cast.trader, "withdraw")
    case = registry.open("member-notice", cast.trader, **right)
    assert registry.attempt("member-notice", cast.trader, **right).status_code == 409
    travel("2026-04-01 23:59")
    standing.end_what_is_due()
    assert registry.bar() is None
    travel("2026-04-02 00:00")
    assert (registry.bar(), markets_open_to(cast.trader)) == ("XB III 1.1", [])
    assert barred_from("xbond").members == {registry.firm.pk}
    assert case.attempt(cast.trader, "withdraw").status_code == 409
    case.take(cast.supervisor, "draft")
    case.sign()

    registry.admit("xbond")
    [returned] = registry.read()["rights"]
    assert (registry.bar(), returned["last_day"]) == (None, None)
    assert [change["kind"] for change in returned["history"]][-2:] == ["ended", "admitted"]


@pytest.mark.clause("XB III 1.4")
def test_loss_of_the_sections_right_overtakes_a_notice_and_a_drafted_suspension(registry, cast):
    right = registry.admit("beta")
    given = registry.open("member-notice", cast.trader, membership=right.pk, last_day="2026-03-03")
    drafted = registry.open("member-suspension", membership=right.pk, ground="overload")
    registry.open("member-termination", membership=right.pk, ground="section-ended").sign()
    notice.lapse_if_overtaken(right.history.last().pk)
    assert (registry.bar("beta"), given.read()["state"]) == ("XB III 1.1", "lapsed")
    assert drafted.attempt(cast.signatory, "sign").status_code == 409


@pytest.mark.clause("XB VI 2 members")
def test_staff_are_warned_below_three_active_members(registry, cast, browse, api, queue):
    right = registry.admit("xbond")
    for trader in (cast.other_trader, cast.new_trader("third")):
        registry.admit("xbond", trader.firm)
    short = api(cast.supervisor).get("/api/v1/member-shortages/").json()
    assert [each["market"] for each in short] == ["xtend", "beta"]
    registry.open("member-suspension", membership=right.pk, ground="overload").sign()
    staff = browse(cast.supervisor)
    assert "XBond has 2 active members" in staff.get("/desk/").text
    listed = staff.get("/members/?standing=suspended&sort=admitted&export=csv").getvalue().decode()
    assert ("Firm of trader" in listed, "Firm of third" in listed) == (True, False)


@pytest.mark.clause("XB III 1.2")
def test_signed_suspension_deletes_open_orders_and_refuses_the_next(floor, registry, cast):
    order = floor.order(cast.trader, "buy", 2, "100").json()
    right = registry.firm.memberships.get(market="xbond")
    registry.open("member-suspension", membership=right.pk, ground="collateral").sign()
    assert floor.order(cast.trader, "buy", 2, "100").json()["clause"] == "XB III 1.2"
    floor.turn()
    assert (order["status"], floor.now(order)["status"] != "open") == ("open", True)


def test_notice_is_offered_only_while_a_right_is_left_to_give_up(registry, cast, browse):
    def offered():
        return "member-notice" in administrator.get(f"/members/{registry.firm.pk}/").text

    right, administrator = registry.admit("xbond"), browse(cast.trader)
    assert offered()
    given = registry.open("member-notice", cast.trader, membership=right.pk)
    assert not offered()
    given.take(cast.trader, "withdraw")
    assert offered()
    registry.open("member-termination", membership=right.pk, ground="section-ended").sign()
    assert not offered()


@pytest.mark.clause("XB III 1.4")
@pytest.mark.parametrize("procedure", ["member-suspension", "member-termination"])
def test_draft_against_a_right_that_has_ended_does_not_reach_the_new_one(registry, cast, procedure):
    right = {"membership": registry.admit("beta").pk}
    terms = right | {"ground": "sanction"} | ({"last_day": "2026-04-01"} if "suspension" in procedure else {})
    stale = registry.open(procedure, **terms)
    registry.open("member-termination", ground="section-ended", **right).sign()
    registry.admit("beta")
    assert (stale.attempt(cast.signatory, "sign").status_code, registry.bar("beta")) == (409, None)
    registry.open(procedure, **terms).sign()
    assert registry.bar("beta")
    assert stale.take(cast.signatory, "return-draft", note="Overtaken.")["state"] == "dropped"
