from datetime import date
from itertools import permutations

import pytest

from exchange.cases.escalation import escalate
from exchange.mail.models import Mail
from exchange.outbox.messages import deliver_due
from listings.registration.models import Filing
from listings.securities.models import tradable_on
from tests.support.cases import DAYS, LINKS, NOTICES
from tests.support.disclosures import disclose
from tests.support.documents import pdf_bytes, upload
from tests.support.information_documents import approved_document, attempt_final_terms, published_document
from tests.support.requests import EXEMPT, series


def trades_on(day):
    return tradable_on(date(2026, 3, day)).exists()


def meet(case, step):
    data = {
        "publish": LINKS,
        "introduce": NOTICES,
        "prove": {"keler_statement": upload(), "accrued_interest_supplied": "true"},
    }
    return case.take(case.office.cast.issuer, step, **data[step])


@pytest.mark.clause("XB II 3.4")
@pytest.mark.parametrize("order", list(permutations(["publish", "prove", "introduce"]))[::2])
def test_security_is_cleared_by_whichever_condition_is_met_last(office, cast, browse, order):
    case = office.approved(has_keler_statement="no")
    for step in order:
        assert not trades_on(10)
        assert f'{step}/">Do it now' in browse(cast.issuer).get(case.page).text
        assert browse(cast.issuer).get(f"{case.page}{step}/").status_code == 200
        meet(case, step)
    assert (trades_on(9), trades_on(10), case.read()["state"]) == (False, True, "registered")


@pytest.mark.clause("XB II 3.4")
def test_statement_on_coupon_paper_must_cover_accrued_interest(office, cast):
    refused = office.approved(has_keler_statement="no").attempt(
        cast.issuer, "prove", keler_statement=upload()
    )
    assert list(refused.json()["errors"]) == ["accrued_interest_supplied"]


@pytest.mark.clause("XB II 5.9")
@pytest.mark.parametrize(("hour", "in_time"), [("11:59:59", True), ("12:00", True), ("12:00:01", False)])
def test_trading_needs_publication_by_noon_two_trading_days_before(office, travel, hour, in_time):
    case = office.approved()
    meet(case, "introduce")
    travel(f"2026-03-06 {hour}")
    assert meet(case, "publish")["state"] == ("registered" if in_time else "approved")
    assert trades_on(10) == in_time


@pytest.mark.clause("XB II 3.6")
@pytest.mark.parametrize(
    ("registration", "moment", "in_time"),
    [
        ("03", "05 23:59:59", True),
        ("03", "06 00:00", False),
        ("10", "09 23:59:59", True),
        ("10", "10 00:00", False),
    ],
)
def test_later_first_day_needs_proof_three_trading_days_before(office, travel, registration, moment, in_time):
    case = office.approved(
        days=DAYS | {"registration_day": f"2026-03-{registration}"}, has_keler_statement="no", **EXEMPT
    )
    meet(case, "introduce")
    travel(f"2026-03-{moment}")
    meet(case, "prove")
    assert trades_on(10) == in_time


@pytest.mark.clause("XB II 5.15")
@pytest.mark.parametrize(("moment", "in_time"), [("09 23:59:59", True), ("10 00:00", False)])
def test_language_and_contact_count_however_they_are_published(office, cast, api, travel, moment, in_time):
    office.approved(**EXEMPT)
    disclose(api(cast.issuer), category="reporting-language")
    deliver_due()
    assert not trades_on(10)
    travel(f"2026-03-{moment}")
    disclose(api(cast.issuer), category="investor-contact")
    deliver_due()
    assert trades_on(10) == in_time


@pytest.mark.clause("XB II 5.9")
def test_base_document_needs_its_final_terms_published_too(office):
    base = published_document(office, document_type="base")
    meet(office.approved(basis="held-document", held_document=base.reference), "introduce")
    assert not trades_on(10)
    attempt_final_terms(base, series("ALFA")["isin"])
    deliver_due()
    assert trades_on(10)


def test_approved_document_is_published_from_the_registration(office, client):
    office.registered(basis="held-document", held_document=approved_document(office).reference)
    latest = client.get("/api/v1/public/disclosures/").json()["results"][0]
    assert client.get(latest["attachments"][0]["url"]).getvalue() == pdf_bytes()
    assert trades_on(10)


def test_signature_itself_clears_when_nothing_is_left_to_meet(office):
    assert office.approved(security_type="government", **EXEMPT).read()["state"] == "registered"


def test_trading_starts_even_if_the_person_who_filed_has_left(office, cast):
    case = office.filing(security_type="government", **EXEMPT)
    cast.issuer.grants.all().delete()
    case.take(cast.officer, "draft-approval", **DAYS)
    case.sign()
    assert trades_on(10)


def test_waived_condition_is_not_waited_for(office, cast):
    case = office.filing(has_keler_statement="no", security_type="government", **EXEMPT)
    case.take(cast.officer, "waive", requirement="keler", ground="special-case", reasons="Settled abroad.")
    case.take(cast.officer, "draft-approval", **DAYS)
    assert case.sign()["state"] == "registered"


def test_missed_condition_is_told_to_both_sides_and_mended_by_a_signed_new_day(office, cast, browse, travel):
    case = office.approved()
    meet(case, "introduce")
    travel("2026-03-11 10:00")
    escalate()
    for user in (cast.issuer, cast.officer):
        assert "Publish the document" in Mail.objects.get(to=user.email, subject__contains="missed").body
        assert "trading does not start" in browse(user).get(case.page).text
    meet(case, "publish")
    before = case.read(cast.issuer)
    case.take(
        cast.officer, "draft-postponement", registration_day="2026-03-10", first_trading_day="2026-03-17"
    )
    assert (case.read(cast.issuer), trades_on(17)) == (before, False)
    assert case.sign()["state"] == "registered"
    assert (trades_on(16), trades_on(17), Filing.objects.get().due_on) == (False, True, None)


def test_trading_is_cleared_in_nobodys_name(office, cast, browse):
    case = office.approved()
    meet(case, "introduce")
    last = meet(case, "publish")["timeline"][-1]
    assert (last["step"], last["by"]) == ("clear", None)
    assert "the system" in browse(cast.issuer).get(case.page).text
