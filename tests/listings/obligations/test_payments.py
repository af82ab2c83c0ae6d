from datetime import date
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from exchange.calendar.services import declare_day
from listings.bonds import accrued_interest
from listings.obligations.queries import obligations_of
from listings.securities.services import amend_security
from tests.support.disclosures import disclose

AMORTISING = {"outstanding": [["2026-04-07", "60000"]]}
RATES = "/api/v1/obligations/rates/"


@pytest.mark.clause("XB II 9.7")
def test_repayments_and_the_last_coupon_are_announced_and_other_coupons_are_not(bond, owed):
    bond(**AMORTISING)
    assert owed("payment", "concerns", "day") == [("2026-04-07", "2026-04-06"), ("2027-10-07", "2027-10-06")]
    assert owed(None, "day", "state") == [("2026-10-07", "note"), ("2027-04-07", "note")]


@pytest.mark.clause("XB II 9.7")
@pytest.mark.parametrize(
    ("moment", "state"),
    [
        ("2026-03-22 23:59:59", "coming"),
        ("2026-03-23 00:00", "met"),
        ("2026-04-06 23:59:59", "met"),
        ("2026-04-07 00:00", "late"),
    ],
)
def test_notice_counts_in_the_fifteen_days_before_the_payment(bond, issuer, owed, travel, moment, state):
    isin = bond(**AMORTISING).isin
    travel(moment)
    disclose(issuer, category="payment", securities=isin, concerns="2026-04-07")
    assert owed("payment", "state") == [state, "coming"]


def test_obligation_leads_to_a_filled_disclosure_that_closes_it_alone(cast, bond, browse, owed, travel):
    alfa, _bravo = bond(**AMORTISING), bond("BRAVO", **AMORTISING)
    travel("2026-03-25 10:00")
    page = browse(cast.issuer)
    url = f"/obligations/{cast.issuer.firm.pk}/payment-{alfa.isin}-2026-04-07/publish/"
    assert url in page.get("/desk/").text
    assert browse(cast.other_issuer).get(url).status_code == 404
    typed = {field.name: field.value() for field in page.get(url).context["form"] if field.value()}
    assert "repays 40,000 EUR" in typed["body_en"]
    page.post(page.post(url, typed).url, {"action": "publish"})
    assert [each for each, state in owed("payment", "security", "state") if state == "met"] == [alfa.isin]


def test_amendment_moves_the_future_and_leaves_the_past(bond, owed, travel):
    security = bond(**AMORTISING)
    travel("2026-05-04 10:00")
    amend_security(security, by=None, maturity=date(2028, 3, 20), outstanding=[["2026-03-20", "60000"]])
    assert owed("payment", "concerns") == ["2026-04-07", "2028-03-20"]


def test_delisting_ends_obligations_but_the_run_up_to_maturity_does_not(bond, owed, travel):
    security = bond(**AMORTISING, last_trading_day=date(2027, 10, 1))
    assert owed("payment", "concerns") == ["2026-04-07", "2027-10-07"]
    amend_security(security, by=None, last_trading_day=date(2026, 4, 30))
    travel("2026-05-01 00:00")
    assert (owed("payment", "state"), owed("annual-accounts", "state")) == (["ended"], [])


@pytest.mark.clause("XB II 9.2")
@pytest.mark.parametrize(("hour", "state"), [("14:59:59", "met"), ("15:00:00", "met"), ("15:00:01", "late")])
def test_rate_is_due_at_three_on_the_trading_day_before_and_drives_interest(
    bond, issuer, owed, travel, hour, state
):
    security = bond(coupon_type="floating")
    travel(f"2026-04-02 {hour}")  # Good Friday and Easter Monday follow
    issuer.post(RATES, {"security": security.isin, "period_start": "2026-04-07", "rate": "7.2"})
    assert owed("rate-fixing", "day", "state")[0] == ("2026-04-02", state)
    assert accrued_interest(security.bond(), date(2026, 4, 17)) == Decimal(200)  # 100,000 at 7.2% for 10/360


def test_rate_deadline_moves_with_the_calendar(cast, bond, owed):
    bond(coupon_type="floating")
    declare_day(by=cast.supervisor, day=date(2026, 4, 2), is_trading_day=False, reason="Works")
    assert owed("rate-fixing", "day")[0] == "2026-04-01"


def test_rate_is_published_once_and_changed_only_by_a_correction(cast, bond, issuer, api):
    security = bond(coupon_type="floating")
    report = {"security": security.isin, "period_start": "2026-04-07", "rate": "7.2"}
    [first] = {issuer.post(RATES, report).json()["id"] for _click in range(2)}
    assert issuer.post(RATES, report | {"rate": "7.3"}).status_code == 409
    assert issuer.post(RATES, report | {"rate": "7.3", "correction": True}).json()["corrects"] == first
    for day in ("2025-10-07", "2026-04-08", "2026-10-07"):
        assert issuer.post(RATES, report | {"period_start": day}).status_code == 422
    assert api(cast.other_issuer).post(RATES, report).status_code == 400
    assert [fixing.rate for fixing in security.fixings.all()] == [Decimal("7.3")]


def test_queries_do_not_grow_with_the_bonds(cast, bond, django_assert_num_queries):
    bond(coupon_type="floating")
    with CaptureQueriesContext(connection) as first:
        obligations_of(cast.issuer.firm)
    for number in range(5):
        bond(f"MORE{number}", coupon_type="floating", coupons_per_year=12)
    with django_assert_num_queries(len(first)):
        obligations_of(cast.issuer.firm)


def test_rate_is_reported_on_a_filled_form(cast, bond, browse, owed):
    isin, page = bond(coupon_type="floating").isin, browse(cast.issuer)
    url = f"/obligations/{cast.issuer.firm.pk}/rate-fixing-{isin}-2026-04-07/publish/"
    typed = {field.name: field.value() for field in page.get(url).context["form"] if field.value()}
    assert "Receipt of publication" in page.post(url, typed | {"rate": "6,25"}, follow=True).text
    assert owed("rate-fixing", "state")[:2] == ["met", "coming"]
