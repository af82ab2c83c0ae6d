import pytest

from listings.documents.models import InformationDocument
from tests.support.cases import DAYS, Run, clause_of, succeeded
from tests.support.information_documents import approved_document
from tests.support.requests import FILE, NEW_DOCUMENT, general_form


@pytest.fixture
def deficient(office, cast):
    draft = office.draft(general_form())
    case = Run(office, draft.attempt_filing())
    case.form = draft
    case.take(cast.officer, "ask-for-cure", defects="No auditor.", due="2026-03-17")
    return case


@pytest.mark.clause("XB II 5.10")
def test_30_days_run_from_the_filing_and_afresh_from_a_cure(office, cast, travel):
    case = office.filing()
    assert case.deadlines() == {"XB II 5.10": "2026-04-01"}
    case.take(cast.officer, "ask-for-cure", defects="No auditor.", due="2026-03-21")
    assert case.deadlines() == {"XB II 5.6": "2026-03-23"}
    travel("2026-03-10 00:30")
    case.take(cast.issuer, "cure", answer="Named.")
    assert case.deadlines() == {"XB II 5.10": "2026-04-09"}


def test_notice_reopens_the_form_and_staff_see_only_the_filed_change(deficient, cast, api, browse):
    deficient.form.fill({"quantity": "654"})
    assert "654" not in str(deficient.read(cast.officer)["facts"])
    assert clause_of(deficient.attempt(cast.issuer, "cure", answer="More pieces.")) == "XB II 5.2"
    deficient.form.fill({"signed_form": FILE})
    issuer = browse(cast.issuer)
    assert "No auditor." in issuer.get(f"/filings/{deficient.reference}/cure/", follow=True).text
    assert issuer.post(f"{deficient.form.page}check/", {"answer": "More pieces."}).url.endswith("/2/receipt/")
    first, second = api(cast.officer).get(f"/api/v1/filings/{deficient.reference}/").json()["versions"]
    assert (first["answers"]["quantity"], second["changes"][0]) == (
        "500",
        {"row": "quantity", "old": "500", "new": "654"},
    )
    assert "Changed by the cure" in browse(cast.officer).get(f"/filings/{deficient.reference}/2/").text
    assert deficient.form.attempt({"quantity": "1"}).status_code == 409


def test_extract_does_not_age_during_the_procedure(deficient, cast, travel):
    travel("2026-04-20 10:00")
    assert deficient.take(cast.issuer, "cure", answer="Named.")["state"] == "review"


def test_notice_allows_at_least_15_days_and_may_be_repeated(deficient, cast):
    assert (
        clause_of(deficient.attempt(cast.officer, "ask-for-cure", defects="More.", due="2026-03-16"))
        == "XB II 5.6"
    )
    assert (
        deficient.take(cast.officer, "ask-for-cure", defects="More.", due="2026-03-18")["due_on"]
        == "2026-03-18"
    )


def test_refusal_waits_for_the_end_of_the_cure_period(deficient, cast, api, travel):
    def waiting():
        return len(api(cast.officer).get("/api/v1/cases/?show=mine").json()["results"])

    travel("2026-03-17 23:59:59")
    assert clause_of(deficient.attempt(cast.officer, "draft-refusal", reasons="No cure.")) == "XB II 5.6"
    assert waiting() == 0
    travel("2026-03-18 00:00")
    assert waiting() == 1
    deficient.take(cast.officer, "draft-refusal", reasons="No cure.")
    assert deficient.sign()["state"] == "refused"
    assert not deficient.form.read()["is_open"]


def test_late_cure_discards_an_unsigned_refusal(deficient, cast, travel):
    travel("2026-03-18 10:00")
    deficient.take(cast.officer, "draft-refusal", reasons="No cure.")
    deficient.take(cast.issuer, "cure", answer="Named.")
    assert (deficient.read()["state"], deficient.read()["drafts"]) == ("review", [])


@pytest.mark.clause("XB II 5.8")
def test_each_suspension_lengthens_the_deadline_by_its_days(office, cast, travel):
    case = office.filing()
    for start, end, deadline in (("03-04", "03-11", "04-08"), ("03-12", "03-14", "04-10")):
        travel(f"2026-{start} 10:00")
        assert case.take(cast.officer, "suspend", reasons="An inquiry.")["deadlines"] == []
        assert case.attempt(cast.officer, "draft-approval", **DAYS).status_code == 409
        travel(f"2026-{end} 10:00")
        case.take(cast.officer, "resume", note="It is over.")
        assert case.deadlines() == {"XB II 5.10": f"2026-{deadline}"}
    assert "9 days of suspension" in case.read()["deadlines"][0]["reasoning"]


@pytest.mark.clause("XB II 5.10")
def test_hearing_is_called_and_recorded_and_moves_no_deadline(office, cast):
    case = office.filing()
    assert clause_of(case.attempt(cast.officer, "record-hearing", note="Heard.")) == "XB II 5.7"
    case.take(
        cast.officer, "call-hearing", day="2026-03-05", time_and_place="10:00, room 1", persons="The CFO"
    )
    assert "The CFO" in case.read(cast.issuer)["timeline"][-1]["note"]
    assert case.take(cast.officer, "record-hearing", note="Heard.")["due_on"] == "2026-04-01"


@pytest.mark.clause("XB II 5.21")
@pytest.mark.parametrize("ground", ["conditions", "facilities", "discretion"])
def test_only_a_refusal_by_discretion_needs_no_reasons(office, cast, ground):
    case = office.filing()
    if ground == "discretion":
        case.take(cast.officer, "draft-refusal", ground=ground)
    else:
        assert clause_of(case.attempt(cast.officer, "draft-refusal", ground=ground)) == "XB II 5.20"
        case.take(cast.officer, "draft-refusal", ground=ground, reasons="No settlement.")
    assert [each["confidential"] for each in case.sign()["resolutions"]] == [True]


@pytest.mark.clause("XB II 5.21")
def test_unmet_condition_bars_the_approval_until_it_is_waived_with_reasons(office, cast):
    case = office.filing(face_value="1000", large_denomination="no", waiver_reasons="A retail issue.")
    assert clause_of(case.attempt(cast.officer, "draft-approval", **DAYS)) == "XB II 5.21"
    case.take(cast.officer, "waive", requirement="face-value", ground="contract", reasons="Contract 7/2026.")
    assert "Contract 7/2026." in case.take(cast.officer, "draft-approval", **DAYS)["drafts"][0]["body"]
    assert case.sign()["state"] == "approved"


@pytest.mark.clause("XB II 4.5")
def test_approved_document_serves_a_new_request_after_a_refusal(office, cast):
    held = {"basis": "held-document", "held_document": approved_document(office).reference}
    refused = office.filing(**held)
    refused.take(cast.officer, "draft-refusal", ground="facilities", reasons="No settlement.")
    refused.sign()
    assert office.draft({}).read()["answers"].items() >= held.items()
    assert office.approved(**held).read()["state"] == "approved"


def test_anothers_document_cannot_be_named(office, cast):
    theirs = approved_document(office, cast.other_issuer).reference
    assert list(office.attempt_filing(basis="held-document", held_document=theirs).json()["errors"]) == [
        "held_document"
    ]


def test_document_filed_with_the_request_is_filed_once_and_approved_first(office, cast, api):
    case = office.filing(**NEW_DOCUMENT)
    case.take(cast.officer, "ask-for-cure", defects="No proxy.", due="2026-03-17")
    case.take(cast.issuer, "cure", answer="None is needed.")
    assert clause_of(case.attempt(cast.officer, "draft-approval", **DAYS)) == "XB II 3.2"
    document = Run(
        office, api(cast.officer).get(f"/api/v1/cases/{InformationDocument.objects.get().reference}/")
    )
    document.take(cast.officer, "draft-approval")
    document.sign()
    succeeded(case.attempt(cast.officer, "draft-approval", **DAYS))


def test_withdrawal_discards_the_drafts(office, cast):
    case = office.filing()
    case.take(cast.officer, "draft-approval", **DAYS)
    case.take(cast.issuer, "withdraw", note="Later.")
    assert case.attempt(cast.signatory, "sign").status_code == 409
    assert case.read()["drafts"] == []


def test_notice_tells_the_issuer_how_to_cure(office, cast, browse):
    notice = {"defects": "The extract is illegible.", "due": "2026-03-20", "preview": "1"}
    preview = browse(cast.officer).post(f"{office.filing().page}ask-for-cure/", notice)
    assert "ask you to cure these deficiencies" in preview.text


def test_generic_page_leads_to_the_real_form(cast, browse):
    assert browse(cast.issuer).get("/cases/new/registration/").url == "/requests/new/general/"
