import pytest

from exchange.cases.escalation import escalate
from exchange.mail.models import Mail
from tests.support.cases import FINE


@pytest.fixture
def warned_at(travel):
    """Runs the job twice at a moment, and tells who was warned of what."""

    def warned_at(moment):
        travel(moment)
        Mail.objects.all().delete()
        escalate()
        escalate()
        return sorted((mail.to.split("@")[0], mail.subject.split(":")[0]) for mail in Mail.objects.all())

    return warned_at


def test_each_level_is_mailed_once(office, cast, warned_at):
    office.breach()  # to be answered by Monday 9 March
    assert warned_at("2026-03-03 23:59") == []
    assert warned_at("2026-03-04 00:00") == [("issuer", "Deadline ahead")]
    assert warned_at("2026-03-08 23:59") == []
    assert warned_at("2026-03-09 00:00") == [
        ("issuer", "Deadline today"),
        ("surveillance-officer", "Deadline today"),
    ]
    assert warned_at("2026-03-09 23:59") == []
    assert warned_at("2026-03-10 00:00") == [
        ("issuer", "Deadline missed"),
        ("surveillance-officer", "Deadline missed"),
    ]


def test_deadline_missed_during_downtime_reaches_officer_and_signatory(office, cast, warned_at):
    office.filing().read(cast.officer)
    assert cast.signatory
    missed = [who for who, what in warned_at("2026-04-02 10:00") if what == "Deadline missed"]
    assert missed == ["listing-officer", "signatory"]


def test_moved_deadline_is_mailed_again(office, cast, warned_at):
    case = office.filing()
    case.take(cast.officer, "ask-for-cure", defects="No auditor.", due="2026-03-17")
    assert warned_at("2026-03-16 10:00") == [("issuer", "Deadline ahead")]
    case.take(cast.officer, "ask-for-cure", defects="No auditor.", due="2026-03-31")
    assert warned_at("2026-03-30 10:00") == [("issuer", "Deadline ahead")]


def test_party_is_warned_alike_whether_or_not_a_fine_is_drafted(office, cast, travel):
    cases = [office.breach(), office.breach()]
    travel("2026-03-10 10:00")
    cases[1].take(cast.surveillance, "draft-fine", **FINE)
    escalate()
    mails = Mail.objects.filter(to=cast.issuer.email)
    plain, drafted = (
        mails.get(subject__contains=case.reference).body.replace(case.reference, "") for case in cases
    )
    assert plain == drafted
