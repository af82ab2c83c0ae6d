import pytest

from tests.support.documents import pdf_bytes, upload
from tests.support.information_documents import filed_document


@pytest.mark.parametrize("kind", ["messages", "notes"])
def test_remark_sent_twice_is_kept_once(office, cast, api, travel, kind):
    case = filed_document(office)

    def send(content):
        form = {"text": "See the file.", "attachment": upload(pdf_bytes(content))}
        return api(cast.officer).post(f"{case.route}{kind}/", form).status_code

    assert [send(content) == 409 for content in ("First", "First", "Second")] == [False, True, False]
    travel("2026-03-03 10:00")
    assert send("Second") != 409
    assert len(case.read()[kind]) == 3
