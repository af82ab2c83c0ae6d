from exchange.audit.models import AuditEntry
from exchange.mail.models import Mail
from exchange.outbox import messages as outbox
from listings.obligations.watch import review_all
from tests.support.disclosures import disclose
from tests.support.documents import upload

MISSED = "/api/v1/missed-obligations/"


def letters(person):
    return Mail.objects.filter(to=person.email)


def test_each_reminder_goes_once_and_downtime_sends_only_the_nearest(cast, bond, travel):
    bond()
    for day, count in [("05-16", 0), ("05-17", 1), ("05-20", 1), ("05-31", 2), ("06-01", 2)]:
        travel(f"2026-{day} 08:00")
        review_all()
        review_all()
        assert letters(cast.issuer).count() == count


def test_reminder_is_in_the_issuers_language(cast, bond, travel):
    officer = cast.new_issuer("hungarian", "hu")
    bond(issuer=officer.firm)
    travel("2026-05-20 08:00")
    review_all()
    assert "2025. december 31." in letters(officer).get().body


def test_missed_obligation_reaches_staff_once_and_then_shows_as_late(cast, bond, issuer, api, browse, travel):
    staff = [cast.officer, cast.surveillance]
    bond()
    travel("2026-06-01 23:59:59")
    review_all()
    assert api(cast.officer).get(MISSED).json()["results"] == []
    travel("2026-06-02 00:00")
    review_all()
    review_all()
    for person in staff:
        assert letters(person).get().subject == "Missed obligation: Firm of issuer"
        assert "Overdue" in browse(person).get("/missed-obligations/").text
    assert ["Overdue" in browse(each).get("/desk/").text for each in (cast.officer, cast.surveillance)] == [
        True,
        False,
    ]
    assert AuditEntry.objects.filter(action="obligation.missed").count() == 1
    assert api(cast.other_issuer).get(MISSED).json()["results"] == []
    disclose(issuer, category="annual-accounts", concerns="2025-12-31", attachments=upload())
    outbox.deliver_due()
    assert "Published late" in browse(cast.officer).get("/missed-obligations/?outstanding=false").text
    assert "Published late" in browse(cast.issuer).get("/obligations/?show=past").text


def test_late_publication_during_downtime_still_reaches_staff(cast, bond, issuer, travel):
    officer = cast.officer
    bond()
    travel("2026-06-03 10:00")
    disclose(issuer, category="annual-accounts", concerns="2025-12-31", attachments=upload())
    review_all()
    assert "published late" in letters(officer).get().body
