import pytest

from exchange import clock
from exchange.authority.models import AuthorityReport
from exchange.mail.models import Mail
from exchange.outbox import messages as outbox
from exchange.resolutions.models import Resolution
from listings.securities.models import tradable_on
from tests.support.cases import Run, clause_of, succeeded
from tests.support.securities import attempt, listed

pytestmark = pytest.mark.clause("XB II 12.1")


def is_suspended(security):
    return tradable_on(clock.today()).get(pk=security.pk).suspended


def test_order_takes_effect_at_once_and_is_published_and_reported(bond, decide, client, cast):
    succeeded(decide("suspension-order", security=bond.isin))
    assert is_suspended(bond)
    assert not Resolution.objects.exists()
    assert "Order 7/2026." in client.get(f"/securities/{bond.isin}/").text
    assert all("Suspen" in client.get(url).text for url in ("/", "/notices/"))
    assert bond.isin in AuthorityReport.objects.get().subject
    assert Mail.objects.filter(to=cast.issuer.email).count() == 1


def test_draft_changes_nothing_and_is_hidden_from_the_issuer(office, bond, decide, cast, api, client):
    case = Run(office, decide("suspension", security=bond.isin, ground="breach"))
    assert not is_suspended(bond)
    assert api(cast.issuer).get(case.route).status_code == 404
    case.sign()
    assert is_suspended(bond)
    assert client.get("/api/v1/public/notices/").json()["results"][0]["resolution"] == "1/XBond/2026"


def test_trading_resumes_only_when_the_last_cause_ends(office, bond, decide, client, monkeypatch):
    topics = []
    monkeypatch.setattr(outbox, "post", lambda topic, **payload: topics.append(topic))
    Run(office, decide("suspension", security=bond.isin, ground="investor-protection")).sign()
    decide("suspension-order", security=bond.isin)
    ordered, own = (each["id"] for each in client.get("/api/v1/public/suspensions/").json()["results"])
    assert clause_of(decide("lifting", suspension=ordered)) == "XB II 12.3"
    Run(office, decide("lifting", suspension=own)).sign()
    assert is_suspended(bond)
    succeeded(decide("lifting-order", suspension=ordered))
    assert not is_suspended(bond)
    assert [topic for topic in topics if "security" in topic] == ["security.suspended", "security.resumed"]


def test_home_market_is_a_ground_only_on_beta(bond, decide):
    assert clause_of(decide("suspension", security=bond.isin, ground="home-market")) == "BT 5.4"
    succeeded(decide("suspension", security=listed("SHARE", "beta").isin, ground="home-market"))


def test_only_the_listing_desk_suspends(office, bond, cast):
    assert (
        attempt(office, cast.issuer, "suspension-order", security=bond.isin, reasons="R").status_code == 403
    )
