from datetime import date

import pytest

from tests.support.disclosures import disclose
from tests.support.documents import upload
from tests.support.securities import listed


@pytest.fixture
def state(cast, issuer):
    url = f"/api/v1/obligations/{cast.issuer.firm.pk}/financial-year/"
    return lambda **facts: issuer.put(url, {"year_end": "2025-12-31", "law": "hungarian"} | facts)


@pytest.mark.clause("XB II 7.1")
@pytest.mark.parametrize(
    ("facts", "annual", "consolidated"),
    [
        ({}, "2026-06-01", "2026-06-30"),  # 31 May is a Sunday
        ({"year_end": "2024-02-29"}, "2026-07-31", "2026-08-31"),
        ({"year_end": "2025-11-15"}, "2026-04-30", "2026-06-01"),
        ({"law": "foreign", "foreign_due": "2026-04-30"}, "2026-04-30", "2026-04-30"),
        ({"law": "foreign", "foreign_due": "2026-09-30"}, "2026-06-30", "2026-06-30"),
    ],
)
def test_accounts_are_due_by_the_issuers_own_law(bond, state, owed, facts, annual, consolidated):
    bond()
    state(consolidates=True, **facts)
    assert (owed("annual-accounts", "day")[0], owed("consolidated-accounts", "day")[0]) == (
        annual,
        consolidated,
    )


@pytest.mark.clause("XB II 7.1")
def test_law_that_asks_for_no_accounts_is_published_once(bond, state, owed, issuer):
    bond()
    assert state(law="foreign").status_code == 422
    state(law="none")
    disclose(issuer, category="no-accounts")
    assert (owed("annual-accounts", "day"), owed("no-accounts", "state")) == ([], ["met"])


@pytest.mark.clause("XB II 7.1")
def test_governments_and_issuers_of_shares_owe_nothing(cast, bond, issuer):
    bond(security_type="government")
    listed("SHARE", "xtend", issuer=cast.issuer.firm)
    assert issuer.get("/api/v1/obligations/").json() == []
    event = {"category": "contact-change", "day": "2026-03-02"}
    assert issuer.post("/api/v1/obligations/events/", event).json()["clause"] == "XB II 9.8"


def test_only_the_right_years_accounts_close_it_and_a_correction_can_reopen_it(bond, issuer, owed):
    bond()
    disclose(issuer, category="annual-accounts", concerns="2024-12-31", attachments=upload())
    disclose(issuer, category="consolidated-accounts", concerns="2025-12-31", attachments=upload())
    assert owed("annual-accounts", "state") == ["open", "coming"]
    item = disclose(issuer, category="annual-accounts", concerns="2025-12-31", attachments=upload())
    assert owed("annual-accounts", "state") == ["met", "coming"]
    disclose(issuer, category="other", corrects=item["disclosure"])
    assert owed("annual-accounts", "state") == ["open", "coming"]


@pytest.mark.clause("XB II 5.15")
def test_language_and_contact_are_due_before_the_first_trading_day(bond, issuer, owed):
    bond(registration_day=date(2026, 3, 2), first_trading_day=date(2026, 3, 11))
    disclose(issuer, category="reporting-language")
    assert owed("reporting-language", "day", "state") == [("2026-03-10", "met")]
    assert owed("investor-contact", "day", "state") == [("2026-03-10", "open")]


def test_year_is_stated_on_its_page(cast, bond, browse):
    bond()
    page, url = browse(cast.issuer), f"/obligations/{cast.issuer.firm.pk}/financial-year/"
    assert "2025-12-31" in page.get(url).text
    assert "31 Aug 2026" in page.post(url, {"year_end": "2025-03-31", "law": "hungarian"}, follow=True).text
    assert browse(cast.other_issuer).get(url).status_code == 404
