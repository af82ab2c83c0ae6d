"""Files, approves and publishes information documents by the API."""

from listings.documents.models import InformationDocument
from tests.support.cases import Run
from tests.support.documents import upload

PAGES = {f"page_{number}": 1 for number in range(1, 16)}
LINKS = {"issuer_site_link": "https://issuer.example/d", "supervisor_store_link": "https://store.example/d"}


def attempt_document(office, by=None, **changes):
    by = by or office.cast.issuer
    form = {
        "issuer": by.firm.pk,
        "title": "Alfa 2031",
        "document_type": "single",
        "security_type": "bond",
        "file": upload(),
    }
    return office.api(by).post("/api/v1/procedures/document/", form | PAGES | changes)


def filed_document(office, by=None, **changes):
    return Run(office, attempt_document(office, by, **changes))


def approve(case):
    case.take(case.office.cast.officer, "draft-approval")
    case.sign()
    return case


def approved_document(office, by=None, **changes):
    return approve(filed_document(office, by, **changes))


def published_document(office, by=None, **changes):
    case = approved_document(office, by, **changes)
    case.take(by or office.cast.issuer, "publish", **LINKS)
    return case


def document_of(case):
    return InformationDocument.objects.get(reference=case.reference)


def attempt_final_terms(case, isin, issue_starts="2026-03-03", by=None, **changes):
    form = {
        "document": case.reference,
        "isin": isin,
        "issue_starts": issue_starts,
        "file": upload(),
        "says_unapproved": "true",
    }
    return case.office.api(by or case.office.cast.issuer).post("/api/v1/final-terms/", form | LINKS | changes)
