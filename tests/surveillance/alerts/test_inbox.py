from datetime import date

import pytest

from exchange.accounts import firms
from exchange.accounts.roles import Role
from exchange.cases.models import Case
from exchange.outbox.messages import deliver_due
from listings.obligations.watch import review_all
from surveillance.alerts.models import Alert
from surveillance.alerts.services import keep_only, raise_alert, save_findings
from surveillance.alerts.sources import SHORT_CODES
from surveillance.daily.review import review_day
from tests.support.cases import succeeded
from tests.support.deals import make_deal
from tests.support.routes import API, PAGES
from tests.support.securities import listed_bond
from trading.shortcodes.daily import list_gaps

DAY = date(2026, 3, 2)


def plain_alert(*parties, key="1", codes=1):
    about = {"market": "xbond", "day": DAY, "parties": parties}
    return raise_alert(kind=SHORT_CODES, key=key, figures={"codes": codes}, **about)


def steps(alert):
    return [event.step for event in alert.events.reverse()]


@pytest.mark.clause("XT 5.2.2")
def test_deals_and_short_codes_arrive_in_the_inbox(floor, cast, api, browse):
    make_deal(floor, quantity=10)
    floor.order(cast.trader, "buy", 1, "99", capacity="agent", client="7")
    floor.travel("2026-03-03 01:00")
    list_gaps()
    deliver_due()
    officer = browse(cast.surveillance)
    found = api(cast.surveillance).get("/api/v1/alerts/", {"party": cast.trader.firm.pk}).json()["results"]
    codes, deal = found
    assert "Its value is below" in deal["description"]
    assert "1 short code had" in codes["description"]
    assert [officer.get(each["link"]).status_code for each in found] == [200, 200]
    assert f'href="/alerts/{codes["id"]}/"' in officer.get(f"/alerts/{deal['id']}/").text
    assert f'href="/alerts/{deal["id"]}/"' in officer.get(f"/alerts/{codes['id']}/").text
    table = (
        officer.get("/alerts/", {"kind": deal["kind"], "sort": "-kind", "export": "csv"}).getvalue().decode()
    )
    assert ("Its value is below" in table, "short code" in table) == (True, False)


def test_missed_disclosure_arrives_once(cast, travel, browse):
    listed_bond(issuer=cast.issuer.firm)
    travel("2026-06-02 09:00")
    review_all()
    review_all()
    deliver_due()
    alert = Alert.objects.get(figures__category="annual-accounts", day__year=2026)
    assert list(alert.parties.all()) == [cast.issuer.firm]
    assert "XB II 7.1" in browse(cast.surveillance).get(alert.get_absolute_url()).text


def test_analyst_assigns_comments_dismisses_and_reopens(cast, browse, api, mailoutbox):
    alert, officer = plain_alert(cast.trader.firm), browse(cast.surveillance)
    colleague = cast.person("colleague", firms.operator(), Role.SURVEILLANCE_OFFICER)
    url = alert.get_absolute_url()
    assert url in officer.get("/desk/").text
    assert officer.post(f"{url}assign/", {"to": cast.supervisor.pk}).context["form"].errors
    officer.post(f"{url}assign/", {"to": colleague.pk})
    deliver_due()
    assert [mail.to for mail in mailoutbox if url in mail.body] == [[colleague.email]]
    assert (url in officer.get("/desk/").text, url in browse(colleague).get("/desk/").text) == (False, True)

    for _twice in range(2):
        officer.post(f"{url}comment/", {"text": "<i>Asked</i> the desk."})
    assert officer.post(f"{url}dismiss/", {"reason": " "}).context["form"].errors
    assert "&lt;i&gt;Asked" in officer.post(f"{url}dismiss/", {"reason": "Cured."}, follow=True).text
    late = browse(colleague).post(f"{url}dismiss/", {"reason": "My own words."}).text
    assert "already been decided" in late
    assert "My own words." in late
    assert succeeded(api(colleague).post(f"/api/v1{url}reopen/", {"reason": "Again."}))["state"] == "open"
    assert steps(alert) == ["assigned", "commented", "dismissed", "reopened"]


def test_decision_outlives_a_run_that_no_longer_finds_the_pattern(alert, cast, api):
    officer, url = api(cast.surveillance), f"/api/v1/alerts/{alert.pk}/"
    officer.post(f"{url}dismiss/", {"reason": "A slip."})
    other = plain_alert(cast.trader.firm)
    save_findings("xbond", DAY, [])
    assert [officer.get(url).json()[name] for name in ("still_found", "state")] == [False, "dismissed"]
    review_day("xbond", DAY)
    assert [officer.get(url).json()[name] for name in ("still_found", "state")] == [True, "dismissed"]
    assert (steps(alert), steps(other)) == (["dismissed", "lapsed", "found-again"], [])

    assert plain_alert(cast.trader.firm, codes=2) == other
    for keys in (["1"], [], []):
        keep_only(kind=SHORT_CODES, market="xbond", day=DAY, keys=keys)
    assert steps(other) == ["changed", "lapsed"]


def test_case_and_alert_link_to_each_other_and_the_party_sees_neither(alert, cast, browse, api):
    officer, url = browse(cast.surveillance), alert.get_absolute_url()
    filled = officer.get(f"{url}open-case/").context["form"].initial
    filled |= {"party": cast.trader.firm.pk, "rules_breached": "XB III 3.1"}
    assert "withdrew 100 " in filled["facts"]
    assert (
        officer.post(f"{url}open-case/", filled | {"party": cast.other_trader.firm.pk}).context["form"].errors
    )
    pages = [officer.post(f"{url}open-case/", filled, follow=True).text for _twice in range(2)]
    case = Case.objects.get(alerts=alert)
    assert f'href="{url}"' in pages[-1]
    assert url not in browse(cast.signatory).get(case.get_absolute_url()).text
    assert case.get_absolute_url() in officer.get(url).text
    assert steps(alert) == ["escalated"]
    assert browse(cast.trader).get(case.get_absolute_url()).status_code == 404

    second = f"/api/v1/alerts/{plain_alert(cast.trader.firm).pk}/add-to-case/"
    added = succeeded(api(cast.surveillance).post(second, {"case": case.reference}))
    assert (added["state"], added["cases"]) == ("escalated", [case.reference])


def test_nobody_but_an_officer_learns_of_an_alert(cast, browse, api):
    alert = plain_alert(cast.trader.firm, cast.issuer.firm)
    pages = [route.replace("{}", str(alert.pk)) for route in PAGES if route.startswith("/alerts/{}")]
    calls = [route.replace("{}", str(alert.pk)) for route in API if route.startswith("/api/v1/alerts/{}")]
    for user in (cast.trader, cast.issuer, cast.supervisor):
        browser, client = browse(user), api(user)
        assert {browser.get(url).status_code for url in pages} == {403}
        assert {client.generic(how, url).status_code for url in calls for how in ("GET", "POST")} == {
            404,
            405,
        }
        assert client.get("/api/v1/alerts/").json()["results"] == []
        assert alert.get_absolute_url() not in browser.get("/desk/").text


@pytest.mark.clause("XB V 2.2")
def test_officer_with_an_interest_in_a_party_cannot_dismiss_its_alert(cast, api):
    alert, officer = plain_alert(cast.trader.firm), api(cast.surveillance)
    succeeded(officer.post("/api/v1/interests/", {"firm": cast.trader.firm.pk, "holding": "A share"}))
    refusal = officer.post(f"/api/v1/alerts/{alert.pk}/dismiss/", {"reason": "Harmless."})
    assert (refusal.status_code, refusal.json()["clause"]) == (403, "XB V 2.2")
