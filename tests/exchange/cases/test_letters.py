import pytest

from exchange.audit.models import AuditEntry
from exchange.cases.models import Case, CaseLetter
from exchange.mail.models import Mail
from exchange.outbox.messages import deliver_due
from tests.support.cases import DAYS, Run
from tests.support.documents import pdf_text

NOTICE = {"defects": "No <b>auditor</b> is named.", "due": "2026-03-20"}


def test_letter_is_frozen_as_previewed_and_goes_out_once(office, cast, browse, client, travel):
    case, officer = office.filing(), browse(cast.officer)
    audited = AuditEntry.objects.count()
    preview = officer.post(f"{case.page}ask-for-cure/", NOTICE | {"preview": "1"})
    letter = preview.context["letter"]
    assert letter.html in preview.text
    assert (Case.objects.get().version, AuditEntry.objects.count()) == (1, audited)
    travel("2026-03-02 10:05")
    officer.post(f"{case.page}ask-for-cure/", NOTICE | {"previewed": letter.digest})
    assert CaseLetter.objects.get().html == letter.html
    deliver_due()
    mail = Mail.objects.get(to=cast.issuer.email, subject__startswith="Deficiency")
    url = f"{case.page}files/{mail.attachment.token}/"
    assert url in browse(cast.issuer).get(case.page).text
    text = pdf_text(browse(cast.issuer).get(url).getvalue())
    assert all(
        part in text
        for part in [cast.issuer.firm.name, case.reference, NOTICE["defects"], "20 Mar", "listing-officer"]
    )
    assert (client.get(url).status_code, browse(cast.other_issuer).get(url).status_code) == (302, 404)


def test_letter_that_differs_from_its_preview_is_not_sent(office, cast):
    case = office.filing()
    digest = case.take(cast.officer, "ask-for-cure/preview", **NOTICE)["digest"]
    later = NOTICE | {"due": "2026-03-23"}
    assert case.attempt(cast.officer, "ask-for-cure", **later, previewed=digest).status_code == 409
    assert case.attempt(cast.issuer, "ask-for-cure/preview", **NOTICE).status_code == 403
    assert not CaseLetter.objects.exists()


@pytest.mark.clause("XB I 8")
@pytest.mark.parametrize(("language", "month"), [("hu", "2026. "), ("en", "Mar")])
def test_letter_is_in_the_language_of_the_issuer(office, cast, language, month):
    issuer = cast.new_issuer("addressee", language)
    office.breach(issuer)
    deliver_due()
    with Mail.objects.get(to=issuer.email).attachment.open() as file:
        text = pdf_text(file.read())
    assert month in text
    assert ("may have breached XB II 7.1" in text) == (language == "en")


@pytest.mark.clause("XB II 6.2")
def test_issuer_answers_a_letter_outside_any_case_in_eight_trading_days(office, cast, api):
    route, letter = (
        "/api/v1/procedures/correspondence/",
        {"issuer": cast.issuer.firm.pk, "subject": "Auditor", "text": "Who?"},
    )
    digest = api(cast.officer).post(f"{route}preview/", letter).json()["digest"]
    assert not Case.objects.exists()
    case = Run(office, api(cast.officer).post(route, letter | {"previewed": digest}))
    assert case.deadlines() == {"XB II 6.2": "2026-03-12"}
    assert case.take(cast.issuer, "answer", text="The same one.")["deadlines"] == []
    assert case.take(cast.officer, "write-again", text="Why?", due="2026-03-07")["due_on"] == "2026-03-09"
    assert case.take(cast.officer, "close")["due_on"] is None


def test_only_staff_get_a_draft_as_a_marked_pdf(office, cast, api):
    url = office.filing().take(cast.officer, "draft-approval", **DAYS)["drafts"][0]["pdf"]
    assert "This draft has no effect" in pdf_text(api(cast.signatory).get(url).content)
    assert api(cast.issuer).get(url).status_code == 404
