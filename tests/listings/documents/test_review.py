import pytest

from tests.support.cases import clause_of, succeeded
from tests.support.information_documents import approve, filed_document


@pytest.fixture
def case(office):
    return filed_document(office)


@pytest.fixture
def mark(case, cast, api):
    def mark(verdict, remark="", version=1, by=None):
        form = {"item": "2", "verdict": verdict, "remark": remark, "version": version}
        return api(by or cast.officer).post(
            f"/api/v1/documents/{case.reference}/checklist/", form, format="json"
        )

    return mark


def test_failed_item_becomes_the_notice_and_bars_approval_until_marked_met(case, cast, mark, browse):
    succeeded(mark("failed", "Name the auditor."))
    case.take(cast.officer, "ask-for-cure", due="2026-03-17")
    assert "item 2 (Auditors) is not met.\nName the auditor." in browse(cast.issuer).get(case.page).text
    case.take(cast.issuer, "cure", answer="See page 1.")
    assert clause_of(case.attempt(cast.officer, "draft-approval")) == "XB Annex 1"
    assert "Name the auditor." in browse(cast.officer).get(f"/documents/{case.reference}/review/").text
    assert mark("met").status_code == 409
    line = succeeded(mark("met", version=2))[1]
    assert (line["mark"]["verdict"], [each["verdict"] for each in line["earlier"]]) == ("met", ["failed"])
    approve(case)
    assert mark("failed", version=2).status_code == 409


def test_marks_are_hidden_from_the_issuer(case, cast, mark, api, browse):
    page, route = f"/documents/{case.reference}/review/", f"/api/v1/documents/{case.reference}/"
    form = {"item": "2", "version": 1, "verdict": "failed", "remark": "Doubtful."}
    assert "Saved" in browse(cast.officer).post(page, form, headers={"HX-Request": "true"}).text
    issuer = browse(cast.issuer)
    assert "Doubtful" not in issuer.get(case.page).text + api(cast.issuer).get(route).text
    refused = [issuer.get(page), api(cast.issuer).get(f"{route}checklist/"), mark("met", by=cast.issuer)]
    assert [response.status_code for response in refused] == [403] * 3
    assert api(cast.other_issuer).get(route).status_code == 404


def test_only_this_site_may_frame_the_document(case, cast, browse):
    response = browse(cast.officer).get(f"/documents/{case.reference}/versions/1/")
    assert response.getvalue().startswith(b"%PDF")
    assert response["X-Frame-Options"] == "SAMEORIGIN"
    assert response["Content-Security-Policy"] == "frame-ancestors 'self'"
