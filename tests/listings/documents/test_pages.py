import pytest

from exchange.cases.procedure import procedure_of
from tests.support.information_documents import (
    approved_document,
    document_of,
    filed_document,
    published_document,
)


@pytest.mark.parametrize(
    ("role", "more"),
    [
        ("issuer", ["/cases/new/document/", "/cases/new/supplement/", "/documents/final-terms/"]),
        ("officer", ["/cases/new/supplement-order/"]),
    ],
)
def test_every_step_of_a_document_has_a_page(office, cast, browse, role, more):
    deficient, omitting = filed_document(office), filed_document(office, security_type="government")
    deficient.take(cast.officer, "ask-for-cure", defects="No auditor.", due="2026-03-17")
    omitting.take(cast.issuer, "ask-to-omit", item="13.j", ground="immaterial", reasons="There is none.")
    user, urls = getattr(cast, role), ["/documents/", *more]
    for case in (
        deficient,
        omitting,
        approved_document(office),
        published_document(office, document_type="base"),
    ):
        document = document_of(case)
        procedure = procedure_of(document)
        urls += [
            case.page,
            *(procedure.url_of(key, document) for key in procedure.steps_open_to(user, document)),
        ]
    client = browse(user)
    assert {url: client.get(url).status_code for url in urls} == dict.fromkeys(urls, 200)


def test_withdrawal_discards_the_draft_and_ends_the_deadline(office, cast):
    case = filed_document(office)
    case.take(cast.officer, "draft-approval")
    case.take(cast.issuer, "withdraw", note="The issue is off.")
    assert (case.deadlines(), document_of(case).drafts.count()) == ({}, 0)
    assert case.attempt(cast.signatory, "sign").status_code == 409
