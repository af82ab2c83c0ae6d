import pytest

from listings.documents.queries import unpublished_supplements, usable_documents
from tests.support.cases import Run, clause_of
from tests.support.documents import upload
from tests.support.information_documents import (
    LINKS,
    approve,
    approved_document,
    document_of,
    published_document,
)
from tests.support.securities import attempt

SUPPLEMENT = {"title": "First", "reason": "A lawsuit.", "page_9": 1}


def attempt_supplement(office, case):
    form = SUPPLEMENT | {"amends": case.reference, "file": upload()}
    return attempt(office, office.cast.issuer, "supplement", **form)


def ordered_supplement(office, case):
    cast = office.cast
    notice = {"concerns": case.reference, "facts": "A lawsuit.", "due": "2026-03-04"}
    order = Run(office, attempt(office, cast.officer, "supplement-order", **notice))
    order.take(cast.issuer, "comment", note="It is trifling.")
    order.take(cast.officer, "draft-order", reasons="It is material.", due="2026-03-12")
    order.sign()
    return order


def test_approved_document_is_withdrawn_with_its_supplements_and_leaves_the_queue(office, cast, api):
    case = approved_document(office)
    approve(Run(office, attempt_supplement(office, case)))
    Run(office, attempt_supplement(office, case))
    case.take(cast.issuer, "withdraw", note="The issue is called off.")
    assert api(cast.issuer).get("/api/v1/cases/?show=open").json()["results"] == []
    assert not usable_documents(cast.issuer.firm)
    assert not unpublished_supplements(document_of(case))
    assert attempt_supplement(office, case).status_code == 400
    assert case.attempt(cast.issuer, "publish", **LINKS).status_code == 409


def test_published_document_and_its_approved_supplement_stay(office, cast):
    case = published_document(office)
    supplement = approve(Run(office, attempt_supplement(office, case)))
    assert case.attempt(cast.issuer, "withdraw", note="No.").status_code == 409
    assert supplement.attempt(cast.issuer, "withdraw", note="No.").status_code == 422


def test_order_is_not_escaped_by_withdrawing_the_supplement(office, cast):
    case = published_document(office)
    ordered_supplement(office, case).take(cast.issuer, "file-supplement", file=upload(), **SUPPLEMENT)
    route = f"/api/v1/procedures/supplement/{document_of(case).supplements.get().reference}/withdraw/"
    assert clause_of(office.api(cast.issuer).post(route, {"note": "No."})) == "XB II 4.10"


def test_withdrawn_document_takes_no_ordered_supplement(office, cast):
    case = approved_document(office)
    order = ordered_supplement(office, case)
    case.take(cast.issuer, "withdraw", note="The issue is called off.")
    assert (
        clause_of(order.attempt(cast.issuer, "file-supplement", file=upload(), **SUPPLEMENT)) == "XB II 4.9"
    )


@pytest.mark.parametrize(
    ("choice", "confidential"), [({}, True), ({"approval_confidential": "false"}, False)]
)
def test_supplement_is_as_confidential_as_its_document_by_default(office, cast, choice, confidential):
    case = approved_document(office, approval_confidential="true")
    form = SUPPLEMENT | choice | {"amends": case.reference, "file": upload()}
    supplement = Run(office, attempt(office, cast.issuer, "supplement", **form))
    assert document_of(supplement).approval_confidential is confidential
