import pytest

from tests.support.cases import DAYS, clause_of, terms
from tests.support.securities import listed


@pytest.fixture
def deficient(office, cast):
    case = office.filing()
    case.take(cast.officer, "ask-for-cure", defects="No auditor.", due="2026-03-17")
    return case


@pytest.mark.parametrize(
    ("field", "value", "message"),
    [
        ("isin", "US0378331006", "check digit"),
        ("isin", "HU123", "12 letters"),
        ("ticker", "ÁRVÍZ", "no accents"),
        ("ticker", "TAKEN", "Another listed security"),
        ("security_type", "share", "valid choice"),
        ("registration_price", "99.12345", "4 decimal places"),
    ],
)
def test_faulty_request_is_refused_at_its_field(office, cast, api, field, value, message):
    listed("TAKEN")
    assert message in office.attempt_filing(**{field: value}).json()["errors"][field][0]
    assert api(cast.issuer).get("/api/v1/cases/").json()["results"] == []


def test_own_open_request_blocks_a_second_but_anothers_does_not_show(office, cast):
    first = office.filing()
    assert first.reference in office.attempt_filing().json()["detail"]
    assert office.attempt_filing(by=cast.other_issuer).status_code == 201
    first.take(cast.issuer, "withdraw", note="Later.")
    assert office.attempt_filing().status_code == 201


@pytest.mark.clause("XB II 4.7")
@pytest.mark.clause("XB II 5.10")
def test_both_periods_run_from_the_filing_and_afresh_from_a_cure(office, cast, travel):
    case = office.filing()
    assert case.deadlines() == {"XB II 4.7": "2026-03-30", "XB II 5.10": "2026-04-01"}
    case.take(cast.officer, "ask-for-cure", defects="No auditor.", due="2026-03-21")
    assert case.deadlines() == {"XB II 4.7": "2026-03-23"}
    travel("2026-03-10 00:30")
    case.take(cast.issuer, "cure", **terms(answer="Named."))
    assert case.deadlines() == {"XB II 4.7": "2026-04-09", "XB II 5.10": "2026-04-09"}


@pytest.mark.clause("XB II 4.7")
def test_notice_allows_at_least_15_days_and_may_be_repeated(deficient, cast):
    assert (
        clause_of(deficient.attempt(cast.officer, "ask-for-cure", defects="More.", due="2026-03-16"))
        == "XB II 4.7"
    )
    assert (
        deficient.take(cast.officer, "ask-for-cure", defects="More.", due="2026-03-18")["due_on"]
        == "2026-03-18"
    )


def test_refusal_waits_for_the_end_of_the_cure_period(deficient, cast, api, travel):
    def waiting():
        return len(api(cast.officer).get("/api/v1/cases/?show=mine").json()["results"])

    travel("2026-03-17 23:59:59")
    assert clause_of(deficient.attempt(cast.officer, "draft-refusal", reasons="No cure.")) == "XB II 4.7"
    assert waiting() == 0
    travel("2026-03-18 00:00")
    assert waiting() == 1
    deficient.take(cast.officer, "draft-refusal", reasons="No cure.")
    assert deficient.sign()["state"] == "refused"


def test_late_cure_discards_an_unsigned_refusal(deficient, cast, travel):
    travel("2026-03-18 10:00")
    deficient.take(cast.officer, "draft-refusal", reasons="No cure.")
    deficient.take(cast.issuer, "cure", **terms(answer="Named."))
    assert (deficient.read()["state"], deficient.read()["drafts"]) == ("review", [])


@pytest.mark.clause("XB II 4.2")
def test_document_can_be_approved_in_public_while_the_registration_is_refused(office, cast):
    case = office.filing()
    case.take(cast.officer, "draft-refusal", reasons="No settlement.", approve_document=True)
    assert [(each["title"], each["confidential"]) for each in case.sign()["resolutions"]] == [
        ("Approval of an information document: ALFA 2031", False),
        ("Refusal of a registration: ALFA 2031", True),
    ]


def test_withdrawal_discards_the_drafts(office, cast):
    case = office.filing()
    case.take(cast.officer, "draft-approval", **DAYS)
    case.take(cast.issuer, "withdraw", note="Later.")
    assert case.attempt(cast.signatory, "sign").status_code == 409
    assert case.read()["drafts"] == []
