import pytest

from exchange.outbox.messages import deliver_due
from surveillance.fines.models import Fine
from tests.support.cases import FINE, clause_of


@pytest.mark.clause("XB II 14.6")
def test_notice_mails_the_facts_the_rules_and_a_request_to_explain(office, cast, mailoutbox):
    office.breach()
    deliver_due()
    [notice] = mailoutbox
    assert notice.to == [cast.issuer.email]
    for text in ("None came.", "XB II 7.1", "A sanction may follow", "Please explain", "5 trading days"):
        assert text in notice.body


@pytest.mark.clause("XB II 14.7")
@pytest.mark.parametrize(("step", "state"), [("draft-fine", "fined"), ("draft-warning", "decided")])
def test_silent_issuer_is_sanctioned_only_after_five_trading_days(office, cast, travel, step, state):
    case = office.breach()
    travel("2026-03-09 23:59:59")
    assert clause_of(case.attempt(cast.surveillance, step, **FINE)) == "XB II 14.7"
    travel("2026-03-10 00:00")
    case.take(cast.surveillance, step, **FINE)
    assert case.sign()["state"] == state


def test_late_answer_sends_an_unsigned_draft_back(office, cast, travel):
    case = office.breach()
    travel("2026-03-10 10:00")
    case.take(cast.surveillance, "draft-fine", **FINE)
    case.take(cast.issuer, "comment", comments="Our office was flooded.")
    assert (case.read()["state"], case.read()["drafts"]) == ("considering", [])


@pytest.mark.clause("XB II 16.3")
@pytest.mark.parametrize(
    ("amount", "status"), [(99_999, 422), (100_000, 200), (5_000_000, 200), (5_000_001, 422)]
)
def test_fine_stays_within_its_limits(office, cast, amount, status):
    answer = office.answered_breach().attempt(cast.surveillance, "draft-fine", **FINE | {"amount": amount})
    assert answer.status_code == status


@pytest.mark.clause("XB II 15.2")
def test_warning_is_public_and_says_that_heavier_sanctions_may_follow(office, cast, client):
    case = office.answered_breach()
    case.take(cast.surveillance, "draft-warning", reasons="Slight.")
    case.sign()
    assert "Heavier sanctions may follow" in client.get("/resolutions/1-xbond-2026/").text


def test_fine_needs_this_issuers_earlier_warning_or_a_reason_for_skipping_it(office, cast):
    def fine(issuer):
        return office.answered_breach(issuer).attempt(
            cast.surveillance, "draft-fine", amount=100_000, reasons="Again."
        )

    warning = office.answered_breach()
    warning.take(cast.surveillance, "draft-warning", reasons="Slight.")
    assert clause_of(fine(cast.issuer)) == "XB II 14.3"
    warning.sign()
    assert fine(cast.issuer).status_code == 200
    assert clause_of(fine(cast.other_issuer)) == "XB II 14.3"


def test_fine_is_due_eight_days_from_its_resolution(office, cast, travel):
    case = office.answered_breach()
    case.take(cast.surveillance, "draft-fine", **FINE)
    travel("2026-03-06 10:00")
    case.sign()
    assert case.deadlines() == {"XB II 16.4": "2026-03-16"}


def test_dropped_case_has_no_resolution_and_takes_no_more_steps(office, cast):
    case = office.breach()
    assert case.take(cast.surveillance, "drop", note="Published in time.")["resolutions"] == []
    assert case.attempt(cast.issuer, "comment", comments="Thank you.").status_code == 409


def test_case_shows_its_fine_and_leads_the_officer_to_correct_the_day_of_receipt(cast, browse, impose):
    case = impose(cast.issuer, "fine", amount=100_000)
    fine = Fine.objects.get()
    pages = [browse(user).get(case.page).text for user in (cast.surveillance, cast.issuer)]
    assert all(fine.claim.reference in page for page in pages)
    assert [f"/fines/{fine.pk}/receipt/" in page for page in pages] == [True, False]


def test_withdrawn_notice_stops_the_time_to_comment_and_a_new_one_restarts_it(office, cast, travel):
    officer, case = cast.surveillance, office.breach()
    assert case.take(officer, "withdraw-notice", note="The wrong year.")["deadlines"] == []
    travel("2026-03-10 10:00")
    assert clause_of(case.attempt(officer, "draft-warning", reasons="Slight.")) == "XB II 14.11"
    case.take(officer, "send-notice", subject="Late", facts="None for 2025.", rules_breached="XB II 7.1")
    assert case.deadlines() == {"XB II 14.7": "2026-03-17"}
