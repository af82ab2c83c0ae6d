from datetime import date

import pytest
from django.urls import reverse

from exchange.accounts import firms
from exchange.accounts.roles import Role
from exchange.audit.models import AuditEntry
from exchange.authority.models import AuthorityReport
from exchange.mail.models import Mail
from exchange.outbox.messages import deliver_due
from exchange.resolutions.models import Draft
from tests.support.cases import clause_of, succeeded
from tests.support.deals import attempt_request, cancel, case_of, last_fill
from trading.cancellations.services import lapse_overdue, pending
from trading.members.models import AgreedPassword, Seat
from trading.members.passwords import set_password
from trading.orders.models import Trade
from trading.reports.models import Report

DAY = date(2026, 3, 2)
AGREED = "a yellow tram"


def mail_to(user):
    deliver_due()
    return list(Mail.objects.filter(to=user.email).order_by("pk"))


def call(floor, **changes):
    facts = {"caller": floor.cast.trader.pk, "trade": Trade.objects.latest("pk").pk}
    facts |= {"ground": "matching-fault", "account": "Said on the phone.", "password": AGREED}
    return floor.api(floor.cast.supervisor).post("/api/v1/procedures/phoned-cancellation/", facts | changes)


@pytest.mark.clause("XB III 5.6.3")
@pytest.mark.parametrize(("made", "last"), [("10:00", "10:30"), ("16:55", "17:20")])
def test_only_a_party_may_ask_and_only_in_time(floor, cast, travel, made, last):
    floor.at(f"02 {made}")
    floor.trade(1, "100")
    assert attempt_request(floor, last_fill(cast.trader), by=cast.new_trader("third")).status_code == 403
    travel(f"2026-03-02 {last}:00")
    case = case_of(floor, attempt_request(floor))
    assert attempt_request(floor, by=cast.other_trader).status_code == 409
    case.take(cast.trader, "withdraw", note="It was in order.")
    travel(f"2026-03-02 {last}:00.000001")
    assert clause_of(attempt_request(floor)) == "XB III 5.6.3"


@pytest.mark.clause("XB III 5.6.3")
def test_call_keeps_the_time_limit_if_the_form_follows_by_1740(floor, cast, travel):
    third = cast.new_trader("third")
    for trader in (cast.trader, third):
        set_password(trader.firm, by=trader, password=AGREED)
    floor.trade(1, "100")
    travel("2026-03-02 10:31")
    assert clause_of(call(floor)) == "XB III 5.6.3"
    assert clause_of(call(floor, caller=third.pk, called_at="10:29")) == "XB III 5.6.3"
    followed = case_of(floor, call(floor, called_at="10:29"))
    assert followed.attempt(cast.supervisor, "draft-refusal", reasons="None.").status_code == 409
    floor.trade(1, "100")
    forgotten = case_of(floor, call(floor))
    assert forgotten.attempt(cast.supervisor, "miss-form").status_code == 422

    travel("2026-03-02 17:40:00")
    lapse_overdue()
    assert followed.take(cast.trader, "send-form", account="In writing.")["state"] == "requested"
    travel("2026-03-02 17:40:01")
    assert clause_of(forgotten.attempt(cast.trader, "send-form", account="Late.")) == "XB III 5.6.4"
    lapse_overdue()
    assert (followed.read()["state"], forgotten.read()["state"]) == ("requested", "lapsed")


@pytest.mark.clause("XB III 4.4")
def test_call_is_taken_only_with_the_agreed_password_which_is_kept_nowhere(floor, cast, browse):
    floor.trade(1, "100")
    assert clause_of(call(floor)) == "XB III 4.5"
    set_password(cast.trader.firm, by=cast.trader, password=AGREED)
    assert clause_of(call(floor, password="a green tram")) == "XB III 4.5"
    page = reverse("open-case", args=["phoned-cancellation"])
    form = {"caller": cast.trader.pk, "trade": Trade.objects.get().pk, "ground": "matching-fault"}
    form |= {"account": "Said on the phone.", "password": "a green tram"}
    refused = browse(cast.supervisor).post(page, form).text
    assert ("XB III 4.5" in refused, form["account"] in refused, "tram" in refused) == (True, True, False)
    assert browse(cast.other_trader).post(page, form).status_code in (403, 404)
    assert (AgreedPassword.objects.get().guesses, pending("xbond", DAY).count()) == (2, 0)

    assert "tram" not in str(case_of(floor, call(floor)).read())
    assert not AuditEntry.objects.filter(details__contains="tram")


@pytest.mark.clause("XB III par. 6")
def test_case_is_for_the_caller_and_those_who_see_the_trade(floor, cast, api, browse):
    firm = cast.trader.firm
    caller, head, apart = (cast.person(name, firm, Role.TRADER) for name in ("caller", "head", "apart"))
    for trader in (caller, head, apart):
        Seat.objects.create(firm=firm, trader=trader, group="Shares", is_head=trader == head)
    set_password(firm, by=cast.trader, password=AGREED)
    floor.trade(1, "100")
    case = case_of(floor, call(floor, caller=caller.pk))
    reference = case.read()["reference"]
    for trader, reads in {cast.trader: True, caller: True, head: True, apart: False}.items():
        assert browse(trader).get(case.page).status_code == (200 if reads else 404)
        assert (reference in browse(trader).get(reverse("desk")).text) is reads
        assert (reference in api(trader).get("/api/v1/cases/").text) is reads
        assert any(reference in each.body for each in mail_to(trader)) is reads
    assert case.attempt(apart, "withdraw", note="Not mine.").status_code == 404


@pytest.mark.clause("XB III 5.6.1")
def test_ground_is_checked_against_the_record(floor, cast, browse):
    def draft(case, **more):
        return case.attempt(cast.supervisor, "draft-cancellation", reasons="The control failed.", **more)

    floor.trade(1, "100")
    consulted = case_of(floor, attempt_request(floor))
    assert clause_of(draft(consulted, consulted=True)) == "XB III 5.6.1"
    assert (
        "XB III 5.6.7" in succeeded(draft(consulted, consulted=True, exceptional=True))["drafts"][0]["body"]
    )

    floor.trade(1, "109.9999")
    moved = case_of(floor, attempt_request(floor, ground="volatility-control"))
    assert "9.99 per cent" in browse(cast.supervisor).get(moved.page).text
    assert clause_of(draft(moved)) == "XB III 5.6.1"
    Trade.objects.filter(pk=last_fill(cast.trader).trade_id).update(price=110)  # a sound engine would not
    assert "5.6.7" not in succeeded(draft(moved))["drafts"][0]["body"]


@pytest.mark.clause("XB III 5.6.6")
def test_resolution_cancels_the_trade_and_goes_to_both_sides_and_the_authority(
    floor, cast, api, browse, travel
):
    floor.trade(3, "101")
    page, buyer = f"/fills/{last_fill(cast.trader).pk}/cancellation/", browse(cast.trader)
    assert 'data-countdown datetime="2026-03-02T09:30:00+00:00"' in buyer.get(page).text
    seller = browse(cast.other_trader)
    assert seller.get(page).status_code == 404
    form = {"ground": "matching-fault", "account": "Our secret.", "submission": "0" * 31 + "1"}
    url = buyer.post(page, form).url
    assert buyer.post(page, form).url == url
    assert "other-trader" not in buyer.get(url).text

    [told] = [each for each in mail_to(cast.other_trader) if "Request to cancel" in each.subject]
    assert "due by 18:00:00 CET" in told.body
    assert "may be cancelled" in (desk := seller.get(reverse("desk")).text)
    assert not any(secret in told.body + desk for secret in ["Our secret", "Firm of trader", url])
    assert seller.get(url).status_code == 404
    [seen] = api(cast.other_trader).get("/api/v1/cancellations/").json()["results"]
    assert (seen["outcome"], seen["case"]) == ("pending", None)

    case = case_of(floor, api(cast.supervisor).get(f"/api/v1{url}"))
    case.take(cast.supervisor, "draft-cancellation", reasons="Priority was broken.")
    travel("2026-03-02 18:00:00")
    lapse_overdue()
    assert pending("xbond", DAY).count() == 1
    case.sign()
    assert (Trade.objects.count(), Trade.objects.standing().count(), pending("xbond", DAY).count()) == (
        1,
        0,
        0,
    )
    assert Report.objects.filter(kind="trade-cancelled").count() == 2
    for party in (cast.trader, cast.other_trader):
        assert "k-1-xbond-2026.pdf" in [each.attachment.name for each in mail_to(party) if each.attachment]
    assert AuthorityReport.objects.get(clause="XB III 5.6.6").attachment.name == "k-1-xbond-2026.pdf"


@pytest.mark.clause("XB III 5.6.6")
def test_trade_stands_if_refused_or_undecided_at_1800(floor, cast, travel):
    floor.trade(1, "100")
    refused = case_of(floor, attempt_request(floor))
    refused.take(cast.supervisor, "draft-refusal", reasons="Matching was in order.")
    assert refused.sign()["state"] == "refused"
    late = case_of(floor, attempt_request(floor, by=cast.other_trader))
    late.take(cast.supervisor, "draft-cancellation", reasons="Priority was broken.")
    travel("2026-03-02 18:00:01")
    assert not pending("xbond", DAY)
    assert clause_of(late.attempt(cast.signatory, "sign")) == "XB III 5.6.6"
    lapse_overdue()
    assert (late.read()["state"], late.read()["drafts"], Trade.objects.standing().count()) == (
        "lapsed",
        [],
        1,
    )
    assert any("not decided in time" in each.subject for each in mail_to(cast.signatory))
    told = {
        cast.trader: "ended, and the trade stands.\n\nParkett",
        cast.other_trader: "No decision came in time",
    }
    for party, words in told.items():
        assert any(words in each.body for each in mail_to(party))


def test_supervisor_is_prompted_until_a_cancelled_price_is_no_longer_the_reference(floor, cast, browse):
    floor.trade(1, "101", "SHARE")
    floor.trade(1, "103", "SHARE")
    cancel(floor)
    prompt, supervisor = "base prices to 101.00", browse(cast.supervisor)
    assert any(prompt in each.body for each in mail_to(cast.supervisor))
    floor.at("02 17:30")
    assert prompt in supervisor.get(reverse("desk")).text
    assert floor.supervise(floor.share, "reset", reference_price="101", base_price="101").status_code == 204
    assert prompt not in supervisor.get(reverse("desk")).text


def test_language_of_the_resolution_does_not_tell_who_asked(floor, cast):
    floor.trade(1, "100")
    firms.change_language(cast.trader.firm, by=cast.trader, language="hu")
    case_of(floor, attempt_request(floor)).take(cast.supervisor, "draft-refusal", reasons="None.")
    assert Draft.objects.get().language == firms.operator().language == "en"
