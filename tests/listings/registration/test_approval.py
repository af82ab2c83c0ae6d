from datetime import date

import pytest

from listings.securities.models import Security, tradable_on
from tests.support.cases import DAYS, LINKS, clause_of, terms
from tests.support.documents import pdf_bytes, upload


def days(registration, first):
    return {"registration_day": f"2026-{registration}", "first_trading_day": f"2026-{first}"}


def trades_on(day):
    return tradable_on(date(2026, 3, day)).exists()


@pytest.mark.clause("XB II 5.13")
@pytest.mark.parametrize(
    ("registration", "first", "clause"),
    [
        ("03-02", "04-16", None),
        ("03-02", "04-17", "XB II 5.13"),
        ("03-10", "03-09", "XB II 5.13"),
        ("03-10", "03-14", "XB II 5.13"),
        ("03-01", "03-10", "XB II 5.10"),
        ("03-04", "03-04", None),
        ("03-03", "03-03", "XB II 5.9"),
    ],
)
def test_first_trading_day_is_a_trading_day_within_45_days(office, cast, registration, first, clause):
    answer = office.filing().attempt(cast.officer, "draft-approval", **days(registration, first))
    assert (answer.status_code, answer.json().get("clause")) == (422 if clause else 200, clause)


def test_suggested_first_day_is_a_trading_day(office, cast, browse):
    case = office.filing(requested_first_trading_day="2026-04-03")
    assert 'value="2026-04-07"' in browse(cast.officer).get(f"{case.page}draft-approval/").text


def test_draft_that_lay_too_long_cannot_be_signed(office, cast, travel):
    case = office.filing()
    case.take(cast.officer, "draft-approval", **DAYS)
    travel("2026-03-06 12:01")
    assert clause_of(case.attempt(cast.signatory, "sign")) == "XB II 5.9"
    assert not Security.objects.exists()


def test_second_approval_of_one_isin_cannot_be_signed(office, cast):
    rival = office.filing(by=cast.other_issuer)
    rival.take(cast.officer, "draft-approval", **DAYS)
    office.approved()
    assert clause_of(rival.attempt(cast.signatory, "sign")) == "XB II 2.2"


@pytest.mark.clause("XB II 5.9")
@pytest.mark.parametrize(("hour", "in_time"), [("11:59:59", True), ("12:00", True), ("12:00:01", False)])
def test_trading_needs_publication_by_noon_two_trading_days_before(office, cast, travel, hour, in_time):
    case = office.approved()
    travel(f"2026-03-06 {hour}")
    assert case.attempt(cast.issuer, "publish", **LINKS).status_code == (200 if in_time else 422)
    assert (trades_on(9), trades_on(10)) == (False, in_time)
    assert case.read()["state"] == ("registered" if in_time else "approved")


def test_missed_publication_is_mended_by_a_signed_new_day(office, cast, travel):
    case = office.approved()
    travel("2026-03-11 10:00")
    case.take(cast.officer, "draft-postponement", **days("03-10", "03-17"))
    assert clause_of(case.attempt(cast.issuer, "publish", **LINKS)) == "XB II 5.9"
    case.sign()
    case.take(cast.issuer, "publish", **LINKS)
    assert (trades_on(16), trades_on(17)) == (False, True)


@pytest.mark.clause("XB II 4.8")
def test_approved_version_is_the_one_published(office, cast, client):
    case, second = office.filing(), pdf_bytes("Second version")
    case.take(cast.officer, "ask-for-cure", defects="No auditor.", due="2026-03-17")
    case.take(cast.issuer, "cure", **terms(answer="Named.", quantity="600"), document=upload(second))
    case.take(cast.officer, "draft-approval", **DAYS)
    case.sign()
    assert client.get("/api/v1/public/disclosures/").json()["results"] == []
    case.take(cast.issuer, "publish", **LINKS, document=upload(pdf_bytes()))
    [disclosure] = client.get("/api/v1/public/disclosures/").json()["results"]
    assert client.get(disclosure["attachments"][0]["url"]).getvalue() == second
    security = client.get(f"/api/v1/public/securities/{terms()['isin']}/").json()
    assert (security["quantity"], security["registration_price"], security["tick"]) == (600, "99.5", "0.0001")
