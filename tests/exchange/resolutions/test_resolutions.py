from base64 import b64decode
from urllib.parse import parse_qs, urlsplit

import pytest

from exchange.accounts.roles import Role
from exchange.outbox.messages import deliver_due
from tests.support.cases import FINE
from tests.support.documents import pdf_text
from tests.support.information_documents import approved_document

MARKUP = "<b>A & B</b>"


def numbers(case):
    return [resolution["number"] for resolution in case.read()["resolutions"]]


@pytest.mark.clause("XB I 10.2")
def test_drafter_cannot_sign_and_the_attempt_uses_no_number(office, cast):
    both = cast.person("both", cast.supervisor.firm, Role.MARKET_SUPERVISOR, Role.SIGNATORY)
    case = office.change("random_end", "20", by=both)
    assert case.attempt(both, "sign").status_code == 403
    case.sign()
    assert numbers(case) == ["1/XBond/2026"]


@pytest.mark.clause("XB I 10.2")
def test_each_market_year_and_confidential_series_is_gapless(office, travel):
    def adopted(market):
        case = office.change("random_end", "20", "2027-06-01", market)
        case.sign()
        return numbers(case)

    confidential = approved_document(office, approval_confidential="true")
    assert numbers(confidential) + numbers(office.approved()) == ["B-1/XBond/2026", "1/XBond/2026"]
    travel("2026-12-31 23:59:59")
    assert adopted("xbond") + adopted("beta") == ["2/XBond/2026", "1/BÉTa/2026"]
    travel("2027-01-01 00:00")
    assert adopted("xbond") == ["1/XBond/2027"]


@pytest.mark.clause("XB II 5.5")
def test_refusal_reaches_its_issuer_and_no_public_route(office, cast, client, api):
    case = office.filing()
    case.take(cast.officer, "draft-refusal", reasons="The accounts are unaudited.")
    case.sign()
    deliver_due()
    pdf = case.read(cast.issuer)["resolutions"][0]["pdf"]["url"]
    assert "The accounts are unaudited." in pdf_text(api(cast.issuer).get(pdf).getvalue())
    assert api(cast.other_issuer).get(pdf).status_code == 404
    for url in ("/resolutions/b-1-xbond-2026/", "/resolutions/b-1-xbond-2026.pdf"):
        assert client.get(url).status_code == 404
    for url in (
        "/",
        "/resolutions/",
        "/resolutions/?export=csv",
        "/api/v1/public/resolutions/",
        "/disclosures/",
    ):
        assert b"ALFA" not in client.get(url).getvalue()


def test_public_cursor_holds_no_key_that_would_count_confidential_resolutions(office, client, travel):
    for minute in (1, 2):
        travel(f"2026-03-02 10:0{minute}")
        office.change("random_end", "20").sign()
    following = client.get("/api/v1/public/resolutions/?page_size=1").json()["next"]
    assert b64decode(parse_qs(urlsplit(following).query)["cursor"][0]).startswith(b"p=2026-03-02")
    assert [row["number"] for row in client.get(following).json()["results"]] == ["1/XBond/2026"]


def test_markup_stays_text_in_pages_pdfs_mail_and_exports(office, cast, client, browse, mailoutbox):
    case = office.answered_breach(subject=f"={MARKUP}\n---\n\x07x", facts=MARKUP, rules_breached=MARKUP)
    case.take(cast.surveillance, "draft-fine", **FINE | {"reasons": f"Árvíztűrő {MARKUP}"})
    signatory = browse(cast.signatory)
    pages = [signatory.get(case.page).text, signatory.get("/cases/").text]
    case.sign()
    deliver_due()
    for page in [*pages, client.get("/resolutions/1-xbond-2026/").text]:
        assert MARKUP not in page
        assert "&lt;b&gt;A &amp; B&lt;/b&gt;" in page
    pdf = client.get("/resolutions/1-xbond-2026.pdf").getvalue()
    for text in ("Resolution 1/XBond/2026", "HUF 250,000", f"breach of {MARKUP}", f"Árvíztűrő {MARKUP}"):
        assert text in pdf_text(pdf)
    assert mailoutbox[0].subject == f"Notice of a breach: ={MARKUP} --- x ({case.reference})"
    [mail] = [mail for mail in mailoutbox if mail.subject.startswith("1/XBond/2026")]
    assert (mail.to, mail.attachments[0].content) == ([cast.issuer.email], pdf)
    assert f"'={MARKUP}" in signatory.get("/cases/?export=csv").getvalue().decode()
