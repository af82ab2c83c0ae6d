import pytest

from exchange.mail import letters
from exchange.mail.models import Mail
from tests.support.cases import DAYS, clause_of, succeeded
from tests.support.documents import upload


def write(case, user, kind="messages", **data):
    return case.office.api(user).post(f"{case.route}{kind}/", {"text": "Who audits?"} | data)


def test_note_and_its_file_never_reach_the_party(office, cast, api, browse):
    case = office.filing()
    before = case.read(cast.issuer)
    browse(cast.officer).post(f"{case.page}notes/new/", {"text": "Doubtful.", "attachment": upload()})
    url = case.read()["notes"][0]["attachment"]["url"]
    assert case.read(cast.issuer) == before
    assert ["Doubtful." in browse(user).get(case.page).text for user in (cast.officer, cast.issuer)] == [
        True,
        False,
    ]
    assert [api(user).get(url).status_code for user in (cast.officer, cast.issuer)] == [200, 404]
    assert write(case, cast.issuer, "notes").status_code == 403


def test_remarks_make_no_open_form_stale(office, cast):
    case = office.filing()
    succeeded(write(case, cast.signatory, "notes"))
    succeeded(write(case, cast.issuer))
    case.take(cast.officer, "draft-approval", seen=1, **DAYS)


@pytest.mark.clause("XB II 6.2")
@pytest.mark.parametrize(
    ("asked", "day"), [({"wants_answer": "true"}, "2026-03-12"), ({"due": "2026-03-05"}, "2026-03-05")]
)
def test_question_waits_for_the_party_until_it_answers(office, cast, api, browse, asked, day):
    def waiting():
        return len(api(cast.issuer).get("/api/v1/cases/?show=mine").json()["results"])

    case = office.filing()
    succeeded(write(case, cast.officer, **asked))
    succeeded(write(case, cast.officer, text="Thank you."))
    assert (case.deadlines()["XB II 6.2"], case.read()["due_on"], waiting()) == (day, day, 1)
    assert "message of 2 Mar" in browse(cast.issuer).get(case.page).text
    browse(cast.issuer).post(f"{case.page}messages/new/", {"text": "The same firm."})
    assert ("XB II 6.2" in case.deadlines(), waiting()) == (False, 0)
    assert Mail.objects.filter(to=cast.officer.email, body__contains="The same firm.").count() == 1


def test_answer_cannot_be_asked_for_a_past_day_or_by_the_party(office, cast):
    case = office.filing()
    assert clause_of(write(case, cast.officer, due="2026-03-01")) == "XB II 6.2"
    assert not succeeded(write(case, cast.issuer, wants_answer="true"))["messages"][0]["wants_answer"]
    assert write(case, cast.other_issuer).status_code == 404


def test_large_attachment_stays_out_of_the_mail(office, cast, monkeypatch):
    monkeypatch.setattr(letters, "ATTACHMENT_LIMIT", 100)
    succeeded(write(office.filing(), cast.officer, attachment=upload()))
    assert Mail.objects.get(body__contains="too large to attach").attachment is None
