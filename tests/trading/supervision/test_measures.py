import pytest

from exchange.accounts.models import Grant
from exchange.resolutions.models import Resolution, public_resolutions
from trading.journal.models import JournalEntry
from trading.supervision.following import follow_actions
from trading.supervision.models import Claim, Measure


def step(floor, user, key, **data):
    route = f"/api/v1/procedures/measure/{Measure.objects.get().reference}/{key}/"
    return floor.api(user).post(route, data, format="json")


@pytest.mark.clause("XB III 19.5")
def test_halt_bites_at_once_and_its_resolution_comes_from_the_journal_whoever_has_left(floor, cast, browse):
    floor.supervise("xbond", "halt", reason="The <feed> is down.")
    assert floor.order(cast.trader, "buy", 5, "100").json()["code"] == "halted"
    Grant.objects.filter(user=cast.supervisor).delete()
    floor.at("04 09:00")
    follow_actions()
    follow_actions()

    measure = Measure.objects.get()
    assert (str(measure.due_on), measure.opened_by) == ("2026-03-03", cast.supervisor)
    assert "Still in force" in browse(cast.signatory).get(measure.get_absolute_url()).text
    assert step(floor, cast.signatory, "sign").status_code == 200
    resolution = Resolution.objects.get(case=measure)
    assert (resolution.drafted_by, resolution.confidential) == (cast.supervisor, False)
    for words in ("XB III 19.5", "technical halt from 10:00:00 CET", "The &lt;feed&gt; is down."):
        assert words in resolution.body


def test_halt_that_the_signatory_returns_is_drafted_again_or_must_end(floor, cast):
    floor.supervise(floor.share, "halt")
    floor.supervise("beta", "resume")
    follow_actions()
    step(floor, cast.signatory, "return-draft", note="Why?")
    assert step(floor, cast.supervisor, "draft", reasons="Wrong prices.").status_code == 200
    step(floor, cast.signatory, "return-draft", note="No.")
    assert step(floor, cast.supervisor, "withdraw", note="Agreed.").json()["clause"] == "BT 5.3"
    floor.supervise(floor.share, "resume")
    assert step(floor, cast.supervisor, "withdraw", note="Agreed.").status_code == 200
    assert Measure.objects.get().due_on is None


def test_only_what_the_rulebooks_reserve_gets_a_case_and_the_rest_may_ask_for_one(floor, cast, api, browse):
    floor.supervise(floor.bond, "auction", start="11:00", end="11:05")
    floor.supervise(floor.bond, "lift-limit", member=cast.trader.firm.pk, until="10:30", maximum_quantity=9)
    floor.supervise(floor.share, "halt")
    floor.supervise(floor.share, "reset", reference_price="80")
    floor.supervise(floor.share, "reset", dynamic_corridor="2.5")
    floor.supervise(floor.share, "withdraw-types", kinds=["stop"])
    floor.supervise(floor.share, "resume")
    floor.supervise("beta", "hours", closing_call="16:00")
    follow_actions()
    bodies = [measure.drafts.get().body for measure in Measure.objects.order_by("pk")]
    for body, clause in zip(bodies, ["XB III 15.3.8", "XB III 5.1.3", "BT 5.3", "BT 10.1.3"], strict=True):
        assert clause in body
    assert cast.trader.firm.name not in bodies[1]
    assert "Dynamic corridor: 2.5%" in bodies[3]

    assert "BÉTa: Hours changed" in browse(cast.supervisor).get("/supervision/").text
    hours = {"entry": JournalEntry.objects.get(command__kind="ChangeHours").pk, "reasons": "A storm."}
    answers = [api(cast.supervisor).post("/api/v1/procedures/measure/", hours) for _ in range(2)]
    assert [each.status_code for each in answers] == [201, 400]


def test_request_id_stands_for_one_action(floor):
    def split(**changes):
        terms = {"ground": "split", "held": 1, "received": 2, "request_id": "b"} | changes
        return floor.supervise(floor.share, "adjust", **terms).status_code

    assert floor.supervise(floor.share, "halt", request_id="a").status_code == 204
    assert floor.supervise(floor.share, "halt", request_id="a", reason="Other.").status_code == 409
    assert floor.supervise(floor.bond, "halt", request_id="a").status_code == 409
    assert [split(received=None), split(), split(), split(received=3)] == [422, 204, 204, 409]
    Claim.objects.update(done=False)  # as if the web process had died before the engine's answer
    assert split() == 204
    assert floor.book(floor.share)["reference_price"] == "50"


@pytest.mark.clause("XB III 20.2")
@pytest.mark.parametrize(("price", "waits"), [("reference_price", True), ("base_price", True), (None, False)])
def test_resolution_that_names_a_price_waits_out_the_delay(floor, cast, travel, price, waits):
    floor.supervise(floor.share, "halt")
    floor.supervise(floor.share, "reset", dynamic_corridor="2.5", **({price: "80"} if price else {}))
    follow_actions()
    route = f"/api/v1/procedures/measure/{Measure.objects.latest('pk').reference}/sign/"
    assert floor.api(cast.signatory).post(route).status_code == 200
    travel("2026-03-02 10:19:59")
    assert public_resolutions().filter(case__kind="measure").exists() is not waits
    travel("2026-03-02 10:20:00")
    assert public_resolutions().filter(case__kind="measure").exists()
