import io

import pytest
from weasyprint import HTML

from listings.documents.checks import Inspection, inspect
from tests.support.cases import succeeded
from tests.support.documents import upload
from tests.support.information_documents import PAGES, attempt_document


def check(client, **form):
    kinds = {"document_type": "single", "security_type": "bond", "file": upload()}
    found = succeeded(client.post("/api/v1/document-checks/", kinds | form))["findings"]
    return [finding["field"] for finding in found]


@pytest.mark.clause("XB Annex 1")
@pytest.mark.parametrize(
    ("kinds", "items"),
    [
        ({}, range(1, 16)),
        ({"document_type": "base"}, [*range(1, 13), 14, 15]),
        ({"security_type": "government"}, [1, 13]),
    ],
)
def test_each_kind_of_document_cites_its_own_items(cast, api, kinds, items):
    assert check(api(cast.issuer), **kinds) == [f"page_{item}" for item in items]


@pytest.mark.clause("XB II 4.3")
def test_file_without_text_or_with_a_wrong_page_is_not_filed(office):
    drawing = HTML(string="<hr>").write_pdf()
    response = attempt_document(office, file=upload(drawing), page_2=2, page_3="")
    assert set(response.json()["errors"]) == {"file", "page_2", "page_3"}


def test_check_page_counts_the_pages(cast, browse):
    form = {"document_type": "single", "security_type": "bond", "file": upload(), **PAGES}
    assert "has 1 page, and passes" in browse(cast.issuer).post("/documents/check/", form).text


def test_damaged_file_has_no_pages():
    assert inspect(io.BytesIO(b"%PDF-1.7 and no more")) == Inspection(0, searchable=False)
