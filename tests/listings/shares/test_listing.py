from datetime import date

import pytest

from exchange.config.sandbox.cast import made_up_isin
from exchange.resolutions.models import Draft
from listings.securities.models import Security, tradable_on
from tests.support.cases import Run, clause_of
from tests.support.securities import attempt

SHARE = {"name": "Omega", "isin": made_up_isin("OMEGA"), "ticker": "OMEGA", "currency": "EUR"}
TRADING = {"tick": "0.05", "lot": 1, "registration_price": "42.5", "first_trading_day": "2026-03-04"}
CONDITIONS = {"on_regulated_market": True, "keler_statement": "K-1, 2026-03-01"}


def ask(office, user):
    return attempt(office, user, "beta-request", home_market="Xetra", **SHARE)


@pytest.mark.clause("BT 3.1")
def test_members_request_is_listed_only_with_both_conditions(office, cast, browse):
    case, terms = Run(office, ask(office, cast.trader)), {"ticker": "OMG", **TRADING}
    assert browse(cast.officer).get(f"{case.page}draft-listing/").status_code == 200
    for name, value in CONDITIONS.items():
        assert clause_of(case.attempt(cast.officer, "draft-listing", **terms, **{name: value})) == "BT 3.1"
    case.take(cast.officer, "draft-listing", **terms, **CONDITIONS)
    case.sign()
    share = tradable_on(date(2026, 3, 4)).get()
    assert (share.market, share.ticker, share.home_market, share.issuer) == ("beta", "OMG", "Xetra", None)


@pytest.mark.clause("BT 3.1")
def test_refusal_is_written_and_only_the_member_sees_it(office, cast, api, client):
    case = Run(office, ask(office, cast.trader))
    assert [ask(office, user).status_code for user in (cast.trader, cast.issuer)] == [422, 403]
    case.take(cast.officer, "draft-refusal", reasons="Too little demand.")
    case.sign()
    assert case.read(cast.trader)["resolutions"][0]["number"] == "B-1/BÉTa/2026"
    assert api(cast.other_trader).get(case.route).status_code == 404
    assert client.get("/api/v1/public/resolutions/").json()["results"] == []


@pytest.mark.clause("XT 4.2")
@pytest.mark.parametrize(("signed", "is_listed"), [("2026-03-03 23:59", True), ("2026-03-04 00:00", False)])
def test_xtend_share_is_listed_if_signed_before_its_first_trading_day(
    office, cast, travel, signed, is_listed
):
    terms = {"issuer": cast.issuer.firm.pk, "face_value": "100", "quantity": 1000, **SHARE, **TRADING}
    case = Run(office, attempt(office, cast.officer, "xtend-listing", **terms))
    travel(signed)
    case.attempt(cast.signatory, "sign")
    assert Security.objects.filter(market="xtend", issuer=cast.issuer.firm).exists() == is_listed


def test_withdrawn_request_loses_its_draft_and_can_be_made_again(office, cast):
    case = Run(office, ask(office, cast.trader))
    case.take(cast.officer, "draft-listing", ticker="OMG", **TRADING, **CONDITIONS)
    assert case.attempt(cast.other_trader, "withdraw", note="No.").status_code == 404
    case.take(cast.trader, "withdraw", note="Our client has lost interest.")
    assert not Draft.objects.exists()
    assert case.attempt(cast.signatory, "sign").status_code == 409
    assert ask(office, cast.trader).status_code == 201


def test_issuer_sees_an_xtend_listing_only_once_it_is_signed(office, cast, api):
    terms = {"issuer": cast.issuer.firm.pk, "face_value": "100", "quantity": 1000, **SHARE, **TRADING}
    case = Run(office, attempt(office, cast.officer, "xtend-listing", **terms))
    assert api(cast.issuer).get(case.route).status_code == 404
    case.sign()
    assert case.read(cast.issuer)["state"] == "listed"
