from dataclasses import replace

from exchange.cases.escalation import escalate
from exchange.mail.models import Mail
from exchange.outbox.messages import deliver_due
from listings.documents.orders import SUPPLEMENT_ORDER, Step
from tests.support.cases import Run
from tests.support.information_documents import published_document
from tests.support.securities import attempt


def test_hidden_case_reaches_its_party_by_no_mail_list_or_count(
    office, cast, api, browse, travel, monkeypatch
):
    steps = SUPPLEMENT_ORDER.steps
    monkeypatch.setitem(steps, Step.HEAR, replace(steps[Step.HEAR], internal=True))
    notice = {"concerns": published_document(office).reference, "facts": "A lawsuit.", "due": "2026-03-04"}
    deliver_due()
    Mail.objects.all().delete()
    case = Run(office, attempt(office, cast.officer, "supplement-order", **notice))
    assert api(cast.officer).post(f"{case.route}messages/", {"text": "Why?"}).status_code == 422
    for moment in ("2026-03-03 10:00", "2026-03-04 10:00", "2026-03-05 10:00"):
        travel(moment)
        deliver_due()
        escalate()
    assert {mail.to for mail in Mail.objects.all()} == {cast.officer.email}
    pages = browse(cast.issuer)
    for url in ("/desk/", "/documents/", "/cases/", "/cases/?export=csv"):
        assert case.reference not in pages.get(url).getvalue().decode()
    for query in ("show=mine", "show=open", "show=overdue", "within=5"):
        assert api(cast.issuer).get(f"/api/v1/cases/?{query}").json()["results"] == []
    assert pages.get(case.page).status_code == 404
