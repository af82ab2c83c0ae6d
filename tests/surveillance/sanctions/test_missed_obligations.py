from datetime import date

import pytest

from listings.obligations.models import MissedObligation
from listings.obligations.watch import review_all
from surveillance.sanctions.models import Sanction
from tests.support.securities import listed_bond


@pytest.fixture
def link(cast, travel):
    listed_bond(issuer=cast.issuer.firm)
    travel("2026-06-02 09:00")
    review_all()
    missed = MissedObligation.objects.get(category="annual-accounts", concerns=date(2025, 12, 31))
    return f"/missed-obligations/{missed.pk}/notice/"


def test_missed_obligation_fills_in_the_notice_of_its_breach(cast, browse, link):
    officer = browse(cast.surveillance)
    assert link in officer.get("/missed-obligations/").text
    filled = {field.name: field.value() for field in officer.get(link).context["form"]}
    preview = officer.post(link, filled | {"preview": "1"})
    officer.post(link, filled | {"previewed": preview.context["previewed"]})
    sanction = Sanction.objects.get()
    assert (sanction.party, sanction.rules_breached) == (cast.issuer.firm, "XB II 7.1")
    assert "2025" in sanction.facts
    assert "23:59" in sanction.facts


def test_only_the_surveillance_officer_is_led_to_the_notice(cast, browse, link):
    assert link not in browse(cast.officer).get("/missed-obligations/").text
    assert [browse(user).get(link).status_code for user in (cast.officer, cast.issuer)] == [403, 403]
