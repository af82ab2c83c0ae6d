import io
import unicodedata
from urllib.parse import quote

import pytest
from pypdf import PdfWriter

from exchange.cases.models import Case
from exchange.files.models import StoredFile
from tests.support.documents import pdf_bytes, upload
from tests.support.information_documents import PAGES, filed_document


def locked():
    writer, file = PdfWriter(io.BytesIO(pdf_bytes())), io.BytesIO()
    writer.encrypt("secret")
    writer.write(file)
    return file.getvalue()


@pytest.fixture(autouse=True)
def folder(settings, tmp_path):
    settings.MEDIA_ROOT, settings.UPLOAD_LIMIT = tmp_path, 2**20
    return tmp_path


@pytest.mark.parametrize(
    ("content", "changes", "message"),
    [
        (lambda: pdf_bytes() + bytes(2**20), {}, "larger than 1 MB"),
        (lambda: b"PK\x03\x04 a word processor's file", {}, "is not a PDF"),
        (bytes, {}, "is empty"),
        (lambda: pdf_bytes()[:300], {}, "is damaged"),
        (locked, {}, "needs a password"),
        (pdf_bytes, {"page_3": 2}, "the file ends at page 1"),
    ],
)
def test_refusal_says_why_keeps_the_form_and_leaves_no_file(cast, browse, folder, content, changes, message):
    form = {
        "issuer": cast.issuer.firm.pk,
        "title": "ALFA 2031",
        "document_type": "single",
        "security_type": "bond",
    }
    page = (
        browse(cast.issuer)
        .post("/cases/new/document/", form | PAGES | {"file": upload(content())} | changes)
        .text
    )
    assert message in page
    assert 'value="ALFA 2031"' in page
    assert (Case.objects.count(), StoredFile.objects.count(), list(folder.glob("*/*"))) == (0, 0, [])


@pytest.mark.parametrize(
    ("sent", "kept"),
    [
        (unicodedata.normalize("NFD", "Árvíztűrő tájékoztató.pdf"), "Árvíztűrő tájékoztató.pdf"),
        ("ő" * 300 + ".pdf", "ő" * 251 + ".pdf"),
    ],
    ids=["accented", "long"],
)
def test_file_comes_back_whole_under_its_name(office, cast, api, sent, kept):
    [file] = filed_document(office, file=upload(name=sent)).read()["timeline"][0]["files"]
    download = api(cast.officer).get(file["url"])
    assert (file["name"], download.getvalue()) == (kept, pdf_bytes())
    assert quote(kept) in download["Content-Disposition"]
