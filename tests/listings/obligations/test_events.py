import pytest

from exchange.outbox import messages as outbox
from tests.support.disclosures import disclose

EVENTS = "/api/v1/obligations/events/"


@pytest.mark.parametrize(
    ("category", "due"),
    [
        pytest.param("contact-change", "2027-01-04", marks=pytest.mark.clause("XB II 9.1")),
        pytest.param("other-venue", "2027-01-04", marks=pytest.mark.clause("XB II 9.6")),
        pytest.param("change-of-rights", "2026-12-31", marks=pytest.mark.clause("XB II 9.7")),
    ],
)
def test_event_is_due_in_a_day_or_a_trading_day(bond, issuer, owed, travel, category, due):
    isin = bond().isin
    travel("2026-12-29 10:00")
    disclose(issuer, category=category, securities=isin)
    travel("2026-12-30 10:00")  # the next day is a working day, but no trading day
    for _click in range(2):
        issuer.post(EVENTS, {"category": category, "security": isin, "day": "2026-12-30"})
    assert owed(category, "day", "state") == [(due, "open")]
    disclose(issuer, category=category, securities=isin)
    assert owed(category, "state") == ["met"]


@pytest.mark.clause("XB II 9.1")
def test_changed_contacts_start_the_duty_and_a_later_change_starts_it_again(cast, bond, issuer, owed, travel):
    def change_contacts():
        outbox.post("issuer.contacts-changed", firm=cast.issuer.firm.pk)
        outbox.deliver_due()

    bond()
    change_contacts()
    change_contacts()
    disclose(issuer, category="contact-change")
    travel("2026-03-02 11:00")
    change_contacts()
    assert sorted(owed("contact-change", "day", "state")) == [("2026-03-03", "met"), ("2026-03-03", "open")]


@pytest.mark.parametrize(("moment", "code"), [("2026-03-03 23:59", 204), ("2026-03-04 00:00", 422)])
def test_event_is_withdrawn_only_until_its_deadline(cast, bond, issuer, api, browse, travel, moment, code):
    bond()
    event = issuer.post(EVENTS, {"category": "contact-change", "day": "2026-03-02"}).json()
    travel(moment)
    assert "XB II 9.1" in browse(cast.issuer).get(f"/obligations/{event['issuer']}/{event['key']}/").text
    url = f"/api/v1/obligations/{event['issuer']}/events/{event['key']}/"
    assert api(cast.other_issuer).delete(url).status_code == 404
    assert issuer.delete(url).status_code == code
