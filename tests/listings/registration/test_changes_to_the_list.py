import pytest

from exchange.outbox.messages import deliver_due
from listings.issuers.models import details_of
from tests.support.cases import DAYS, LINKS, NOTICES, Run, clause_of
from tests.support.requests import EXEMPT, FILE, ROUTE, amendment_form, series, simplified_form, tap_form
from tests.support.securities import listed_bond


@pytest.fixture
def bond(cast):
    return listed_bond(issuer=cast.issuer.firm)


@pytest.fixture
def entry(client, bond):
    return lambda day: client.get(f"/api/v1/public/securities/{bond.isin}/?as_of=2026-03-{day}").json()


def approved(office, answers, form, **days):
    case = Run(office, office.draft(answers, form).attempt_filing())
    case.take(office.cast.officer, "draft-approval", **days)
    case.sign()
    return case


@pytest.mark.clause("XB II 5.24")
def test_tap_amends_the_quantity_from_its_first_day_once_its_conditions_are_met(office, cast, bond, entry):
    case = approved(office, tap_form(bond), "simplified", **DAYS)
    assert entry(10)["quantity"] == 500
    assert case.take(cast.issuer, "publish", **LINKS)["state"] == "registered"
    assert [entry(day)["quantity"] for day in ("09", "10")] == [500, 600]
    assert entry(10)["first_trading_day"] == "2026-01-05"


def test_two_taps_add_up_in_whichever_order_they_are_decided(office, bond, entry):
    for day in ("2026-03-17", "2026-03-10"):
        approved(office, tap_form(bond, **EXEMPT), "simplified", registration_day=day, first_trading_day=day)
    assert [entry(day)["quantity"] for day in ("09", "10", "17")] == [500, 600, 700]


def test_tap_that_missed_a_condition_can_be_closed(office, cast, bond, travel):
    case = approved(office, tap_form(bond), "simplified", **DAYS)
    assert clause_of(case.attempt(cast.officer, "close", note="Lapsed.")) == "XB II 13.4"
    travel("2026-03-11 10:00")
    assert case.take(cast.officer, "close", note="Lapsed.")["state"] == "lapsed"


@pytest.mark.clause("XB II 5.24")
def test_further_series_needs_no_extract_or_contacts(office, cast, bond, client):
    case = approved(
        office, simplified_form(purpose="further-series", **series("BRAVO")), "simplified", **DAYS
    )
    case.take(cast.issuer, "introduce", **NOTICES)
    assert case.take(cast.issuer, "publish", **LINKS)["state"] == "registered"
    assert client.get(f"/api/v1/public/securities/{series('BRAVO')['isin']}/").json()["cleared"]


@pytest.mark.clause("XB II 5.9")
def test_simplified_forms_three_days_earn_only_a_warning(office, bond):
    assert office.draft(tap_form(bond, first_trading_day="2026-03-05"), "simplified").findings() == {}
    draft = office.draft(tap_form(bond, first_trading_day="2026-03-04"), "simplified")
    assert draft.findings() == {"first_trading_day": ("warning", "XB Annex 3")}


def test_these_forms_are_for_ones_own_listed_series(office, cast, api, bond):
    other = cast.other_issuer
    assert clause_of(api(other).post(ROUTE, {"issuer": other.firm.pk, "form": "simplified"})) == "XB II 5.24"
    theirs = listed_bond("THEIRS", issuer=other.firm)
    assert "security" in office.draft(amendment_form(theirs, name="Mine"), "amendment").findings()


@pytest.mark.clause("XB II 11.2")
def test_amendment_takes_effect_when_it_is_signed(office, cast, bond, entry, browse):
    changes = {"ticker": "RENAMED", "issuer_name": "New Name Zrt.", "seat": "Szeged"}
    case = Run(office, office.draft(amendment_form(bond, **changes), "amendment").attempt_filing())
    assert "RENAMED" in browse(cast.officer).get(case.page).text
    case.take(cast.officer, "draft-approval")
    assert (entry("02")["ticker"], details_of(cast.issuer.firm)) == ("BOND", {})
    assert case.sign()["state"] == "amended"
    deliver_due()
    assert (entry("02")["ticker"], entry("02")["issuer"]) == ("RENAMED", "New Name Zrt.")
    assert details_of(cast.issuer.firm) == {"seat": "Szeged"}


@pytest.mark.clause("XB II 11.2")
@pytest.mark.parametrize(
    ("changes", "last_day", "day_after"),
    [
        ({"change": "quantity", "quantity": "400", "cancellation": FILE}, "05-28", "05-29"),
        ({"name": "Renamed"}, "03-13", "03-14"),
    ],
)
def test_limit_is_90_days_for_the_quantity_and_else_10_trading_days(
    office, bond, travel, changes, last_day, day_after
):
    draft = office.draft(amendment_form(bond, **changes), "amendment")
    travel(f"2026-{last_day} 23:59")
    assert (draft.check()["time_limit"]["day"], draft.findings()) == (f"2026-{last_day}", {})
    travel(f"2026-{day_after} 00:00")
    assert draft.findings() == {"changed_on": ("warning", "XB II 11.2")}
    assert draft.attempt_filing().json()["facts"]["Filed in time"] == "No"


@pytest.mark.clause("XB II 11.2")
@pytest.mark.parametrize(
    ("changes", "faulty"),
    [
        ({"change": "quantity", "quantity": "1000", "face_value": "50000"}, []),
        ({"change": "quantity", "quantity": "501"}, ["quantity"]),
        ({"change": "quantity", "quantity": "499"}, ["cancellation"]),
        ({"isin": series("OTHER")["isin"]}, ["isin"]),
        ({}, ["change"]),
    ],
)
def test_amendment_covers_reductions_and_splits_but_no_tap(office, bond, changes, faulty):
    assert list(office.draft(amendment_form(bond, **changes), "amendment").findings()) == faulty


def test_amendment_changes_the_reporting_language(office, cast, bond):
    approved(office, amendment_form(bond, change="other-data", reporting_language="hu"), "amendment")
    assert details_of(cast.issuer.firm)["reporting_language"] == "hu"
