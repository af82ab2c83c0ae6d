from datetime import date

import pytest

from exchange.authority.models import AuthorityReport
from exchange.config.sandbox.cast import made_up_isin
from exchange.resolutions.models import Draft
from listings.securities.models import listed_on, tradable_on
from listings.standing.expiry import delist_due
from tests.support.cases import Run, clause_of, succeeded
from tests.support.documents import upload
from tests.support.securities import attempt, listed, listed_bond


@pytest.mark.clause("XB II 13.4")
def test_security_leaves_after_its_last_trading_day_and_frees_its_ticker(
    office, bond, decide, travel, client
):
    Run(
        office, decide("delisting", security=bond.isin, ground="no-settlement", last_trading_day="2026-03-05")
    ).sign()
    assert [tradable_on(date(2026, 3, day)).count() for day in (5, 6)] == [1, 0]
    assert AuthorityReport.objects.get().clause == "XB II 13.4"
    for moment, gone in [("2026-03-05 23:59", False), ("2026-03-06 00:00", True)]:
        travel(moment)
        delist_due()
        assert (f"/securities/{bond.isin}/" not in client.get("/").text) == gone
    assert "is delisted" in client.get(f"/securities/{bond.isin}/").text
    again = listed("BOND", isin=made_up_isin("AGAIN"))
    assert [entry.isin for entry in listed_on(date(2026, 3, 6))] == [again.isin]


@pytest.mark.clause("XB II 13.4")
def test_grounds_differ_by_market(bond, decide):
    share, day = listed("SHARE", "beta"), {"last_trading_day": "2026-03-05"}
    assert (
        clause_of(decide("delisting-notice", security=share.isin, ground="supervisor-order", **day))
        == "BT 6.1"
    )
    assert clause_of(decide("delisting", security=bond.isin, ground="discretion", **day)) == "XB II 13.4"
    succeeded(decide("delisting", security=share.isin, ground="discretion", **day))
    succeeded(decide("delisting-notice", security=bond.isin, ground="supervisor-order", **day))


@pytest.mark.clause("XB II 13.10")
@pytest.mark.parametrize("day", ["2026-02-27", "2026-03-07", "2030-06-17"])
def test_last_trading_day_is_a_trading_day_between_today_and_maturity(bond, decide, day):
    refused = decide("delisting-notice", security=bond.isin, ground="maturity", last_trading_day=day)
    assert clause_of(refused) == "XB II 13.10"


@pytest.mark.clause("XB II 13.10")
def test_maturity_follows_kelers_date_or_the_default_even_after_downtime(cast, decide, browse, travel):
    entered, forgotten = (listed_bond(ticker, maturity=date(2026, 3, 20)) for ticker in ("KELER", "LATE"))
    succeeded(
        decide("delisting-notice", security=entered.isin, ground="maturity", last_trading_day="2026-03-13")
    )
    desk = browse(cast.officer).get("/listing-desk/")
    assert desk.context["maturing"] == [(forgotten, date(2026, 3, 17))]  # settles on the 19th
    travel("2026-03-25 08:00")
    delist_due()
    delist_due()
    assert [listed_on(date(2026, 3, day)).count() for day in (13, 16, 17, 18)] == [2, 1, 1, 0]
    forgotten.refresh_from_db()
    assert forgotten.delisted
    assert AuthorityReport.objects.count() == 2


@pytest.mark.clause("XB II 13.5")
@pytest.mark.parametrize(("today", "in_time"), [("2026-03-05 23:59", "Yes"), ("2026-03-06 00:00", "No")])
def test_request_is_due_three_trading_days_after_winding_up_starts(
    office, bond, cast, browse, travel, today, in_time
):
    travel(today)
    request = {
        "security": bond.isin,
        "ground": "end-of-issuer",
        "winding_up_from": "2026-03-02",
        "reasons": "R",
    }
    case = Run(office, attempt(office, cast.issuer, "delisting-request", **request))
    assert f"Asked in time</dt><dd>{in_time}" in browse(cast.officer).get(case.page).text
    assert attempt(office, cast.other_issuer, "delisting-request", **request).status_code == 400
    case.take(cast.officer, "draft-refusal", reasons="No proof.")
    assert case.sign()["state"] == "refused"


@pytest.mark.clause("XB II 13.10")
def test_buy_back_ends_trading_on_the_day_after_the_notice(office, bond, cast, browse):
    request = {"security": bond.isin, "ground": "buy-back", "reasons": "Bought back."}
    assert clause_of(attempt(office, cast.issuer, "delisting-request", **request)) == "XB II 13.4"
    case = Run(office, attempt(office, cast.issuer, "delisting-request", proof=upload(), **request))
    assert 'value="2026-03-03"' in browse(cast.officer).get(f"{case.page}draft-grant/").text
    case.take(cast.officer, "draft-grant", last_trading_day="2026-03-03", reasons="Proved.")
    case.sign()
    assert not tradable_on(date(2026, 3, 4)).exists()


def test_withdrawn_request_cannot_be_signed_and_can_be_made_again(office, bond, cast):
    request = {"security": bond.isin, "ground": "end-of-issuer", "reasons": "A merger."}
    case = Run(office, attempt(office, cast.issuer, "delisting-request", **request))
    case.take(cast.officer, "draft-grant", last_trading_day="2026-03-03", reasons="Proved.")
    case.take(cast.issuer, "withdraw", note="The merger is off.")
    assert not Draft.objects.exists()
    assert case.attempt(cast.signatory, "sign").status_code == 409
    succeeded(attempt(office, cast.issuer, "delisting-request", **request))
