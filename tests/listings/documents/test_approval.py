import hashlib

import pytest

from exchange.config.sandbox.cast import made_up_isin
from exchange.resolutions.models import Resolution, public_resolutions
from listings.documents.queries import publication_time, usable_documents
from tests.support.cases import Run, clause_of, succeeded
from tests.support.documents import pdf_bytes, upload
from tests.support.information_documents import (
    LINKS,
    PAGES,
    approve,
    approved_document,
    attempt_final_terms,
    document_of,
    filed_document,
    published_document,
)
from tests.support.waiting import at

ISIN = made_up_isin("ALFA")


@pytest.mark.clause("XB II 4.7")
def test_notice_allows_15_days_and_the_cure_restarts_the_20_trading_days(office, cast, travel):
    case = filed_document(office)
    assert case.deadlines() == {"XB II 4.7": "2026-03-30"}
    assert (
        clause_of(case.attempt(cast.officer, "ask-for-cure", defects="No.", due="2026-03-16")) == "XB II 4.7"
    )
    case.take(cast.officer, "ask-for-cure", defects="No auditor.", due="2026-03-17")
    travel("2026-03-03 10:00")
    case.take(cast.issuer, "cure", answer="It is on page 1.")
    assert case.deadlines() == {"XB II 4.7": "2026-03-31"}


@pytest.mark.clause("XB II 4.8")
def test_every_version_is_kept_and_only_the_approved_one_is_published(office, cast, api):
    case, second = filed_document(office), pdf_bytes("Second")
    case.take(cast.officer, "ask-for-cure", defects="No auditor.", due="2026-03-17")
    case.take(cast.issuer, "cure", answer="Added.", file=upload(second), **PAGES)
    assert case.attempt(cast.issuer, "publish", **LINKS).status_code == 409
    approve(case).take(cast.issuer, "publish", file=upload(pdf_bytes("Third")), **LINKS)
    versions = api(cast.issuer).get(f"/api/v1/documents/{case.reference}/").json()["versions"]
    hashes = [hashlib.sha256(content).hexdigest() for content in (pdf_bytes(), second)]
    assert [version["sha256"] for version in versions] == hashes
    assert document_of(case).disclosure.attachments.get().file.sha256 == hashes[1]


@pytest.mark.clause("XB II 4.2")
@pytest.mark.parametrize(("confidential", "public"), [("false", 1), ("true", 0)])
def test_approval_is_published_unless_the_issuer_asks_otherwise(office, cast, confidential, public):
    case = approved_document(office, approval_confidential=confidential)
    assert public_resolutions().count() == public
    assert list(usable_documents(cast.issuer.firm)) == [document_of(case)]


@pytest.mark.clause("XB II 4.8")
def test_refusal_needs_an_unmet_rule_and_is_confidential(office, cast, api):
    case = filed_document(office)
    assert clause_of(case.attempt(cast.officer, "draft-refusal", reasons="Disliked.")) == "XB II 4.8"
    case.take(cast.officer, "draft-refusal", reasons="It is in Latin.", other_rule="XB II 5.3")
    assert api(cast.issuer).get(f"/api/v1/documents/{case.reference}/").json()["state"] == "review"
    case.sign()
    assert Resolution.objects.get().confidential
    assert not usable_documents(cast.issuer.firm)


@pytest.mark.clause("XB II 4.13")
def test_omission_is_decided_before_the_approval_which_names_it(office, cast):
    case = filed_document(office)
    case.take(cast.issuer, "ask-to-omit", item="5.d", ground="harm", reasons="Trade secret.")
    assert clause_of(case.attempt(cast.officer, "draft-approval")) == "XB II 4.13"
    case.take(cast.officer, "decide-omission", item="5.d", decision="grant", reasons="Agreed.")
    approve(case)
    assert "5.d Strategic partners" in Resolution.objects.get().body
    assert "Trade secret" not in Resolution.objects.get().body


@pytest.mark.clause("XB II 4.1")
def test_final_terms_say_they_are_unapproved_and_come_before_the_issue(office, cast, travel, browse):
    case = published_document(office, document_type="base")
    assert publication_time(document_of(case), isin=ISIN) is None
    travel("2026-03-04 23:59")
    assert clause_of(attempt_final_terms(case, ISIN, "2026-03-04")) == "XB II 4.1"
    assert attempt_final_terms(case, ISIN, "2026-03-05", says_unapproved="false").status_code == 400
    assert attempt_final_terms(case, ISIN, "2026-03-05", by=cast.other_issuer).status_code == 400
    succeeded(attempt_final_terms(case, ISIN, "2026-03-05"))
    assert attempt_final_terms(case, ISIN, "2026-03-05").status_code == 409
    assert publication_time(document_of(case), isin=ISIN) == at("2026-03-04 23:59")
    assert ISIN in browse(cast.issuer).get("/documents/").text
    assert ISIN not in browse(cast.other_issuer).get("/documents/").text


@pytest.mark.clause("XB II 4.11")
def test_supplement_is_decided_in_7_trading_days_and_then_published(office, cast, api):
    form = {"amends": published_document(office).reference, "title": "First", "reason": "A lawsuit."}
    case = Run(
        office,
        api(cast.issuer).post("/api/v1/procedures/supplement/", form | {"file": upload(), "page_9": 1}),
    )
    assert case.deadlines() == {"XB II 4.11": "2026-03-11"}
    approve(case).take(cast.issuer, "publish", **LINKS)
    assert document_of(case).disclosure.category == "supplement"


@pytest.mark.clause("XB II 4.11")
def test_supplement_is_ordered_only_once_the_issuer_could_be_heard(office, cast, api, travel, browse):
    document = document_of(approved_document(office))
    notice = {"concerns": document.reference, "facts": "A lawsuit.", "due": "2026-03-04"}
    case = Run(office, api(cast.officer).post("/api/v1/procedures/supplement-order/", notice))
    order = {"reasons": "It is material.", "due": "2026-03-12"}
    travel("2026-03-04 23:59")
    assert clause_of(case.attempt(cast.officer, "draft-order", **order)) == "XB II 4.10"
    travel("2026-03-05 00:00")
    case.take(cast.officer, "draft-order", **order)
    case.sign()
    assert browse(cast.issuer).get(f"{case.page}file-supplement/").status_code == 200
    case.take(cast.issuer, "file-supplement", title="First", reason="A lawsuit.", file=upload(), page_9=1)
    assert document.supplements.get().state == "review"
