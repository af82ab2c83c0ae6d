import pytest

from listings.securities.models import Security
from tests.support.cases import DAYS, clause_of


def days(registration, first):
    return {"registration_day": f"2026-{registration}", "first_trading_day": f"2026-{first}"}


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


def test_days_asked_for_are_suggested(office, cast, browse):
    case = office.filing(registration_day="2026-03-10", first_trading_day="2026-04-07")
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


@pytest.mark.clause("XB II 5.5")
def test_approval_is_published_and_lists_the_series_as_filed(office, client):
    case = office.filing()
    assert client.get("/api/v1/public/securities/").json()["results"] == []
    case.take(office.cast.officer, "draft-approval", **DAYS)
    case.sign()
    [security] = client.get("/api/v1/public/securities/").json()["results"]
    assert (security["quantity"], security["registration_price"], security["cfi"]) == (500, "99.5", "DBFUFR")
    assert "ALFA 2031" in client.get("/resolutions/1-xbond-2026/").text
