import html
import re
import uuid

import pytest
from django.test import Client

from exchange.accounts import firms
from exchange.accounts.roles import Role
from exchange.audit.models import AuditEntry
from exchange.outbox import messages as outbox
from listings.requests.models import RequestDraft
from listings.requests.reading import ANNEXES
from tests.support.cases import Run, succeeded
from tests.support.cast import PASSWORD
from tests.support.requests import ROUTE, amendment_form, as_sent, general_form, tap_form
from tests.support.securities import listed_bond


@pytest.fixture
def colleague(cast):
    return cast.person("colleague", cast.issuer.firm, Role.ISSUER)


class Tab:
    """One page of a draft, open in a browser with no JavaScript."""

    def __init__(self, client, draft, page):
        self.client, self.url = client, f"{draft.page}pages/{page}/"
        self.load(client.get(self.url))

    def load(self, response):
        hidden = re.findall(r'type="hidden" name="(seen|editor|loaded)" value="([^"]*)"', response.text)
        self.guard = {name: html.unescape(value) for name, value in hidden}
        self.typed = {name: text for name, text in response.context["sheet"].shown.items() if text != "n/a"}

    def send(self, language="en", **typed):
        self.typed |= typed
        return self.client.post(self.url, self.guard | self.typed, headers={"Accept-Language": language})


@pytest.mark.clause("XB Annex 2")
def test_general_form_is_filled_page_by_page_and_filed_without_javascript(office, cast, browse):
    draft, client, answers = office.draft({}), browse(cast.issuer), as_sent(general_form())
    pages = {page.key: page for page in ANNEXES["general"].pages}
    url, visited = client.get(draft.page).url, []
    while "/pages/" in url:
        visited.append(key := url.split("/")[-2])
        given = {
            row.name: answers[row.name] for row in pages[key].rows if answers.get(row.name, "n/a") != "n/a"
        }
        url = Tab(client, draft, key).send(strike="1", **given).url
        assert not url.endswith("?check")
    assert visited == [key for key in pages if key not in ("ratings", "market-maker")]
    assert "meets every condition" in client.get(url).text
    first, second = client.post(url).url, client.post(url).url
    assert first == second
    assert "SHA-256" in client.get(first).text


@pytest.mark.clause("XB Annex 2")
@pytest.mark.clause("XB II 3.7")
@pytest.mark.parametrize(
    ("answer", "asked"),
    [
        ({"restricted": "yes"}, {"restrictions"}),
        ({"fax": ""}, {"fax"}),
        ({"seat": "n/a"}, {"seat"}),
        ({"adequate_equity": "no"}, {"capital_plan"}),
        (
            {"has_market_maker": "yes"},
            {f"maker_{part}" for part in ("names", "hours", "spread", "size", "term", "contract")},
        ),
    ],
)
def test_every_row_that_applies_needs_an_answer(office, answer, asked):
    assert set(office.draft(general_form(**answer)).findings()) == asked


def test_half_typed_values_are_saved_and_shown_again(office, cast, browse):
    draft, client = office.draft({}), browse(cast.issuer)
    assert Tab(client, draft, "series").send(isin="HU00", face_value="1 0x", autosave="1").json()["saved"]
    page = client.get(f"{draft.page}pages/series/").text
    assert all(text in page for text in ('value="HU00"', 'value="1 0x"', "An ISIN has 12 letters"))


def test_number_typed_in_hungarian_reads_the_same_in_english(office, cast, browse):
    draft = office.draft(general_form())
    Tab(browse(cast.issuer), draft, "series").send("hu", coupon_rate="6,125", face_value="100.000")
    saved = draft.read()
    assert saved["answers"]["coupon_rate"] == "6.1250"
    assert "two ways" in saved["open_rows"]["face_value"]


def test_what_is_sent_after_the_session_ended_is_saved_on_signing_in(office, cast, browse):
    draft = office.draft({})
    tab = Tab(browse(cast.issuer), draft, "series")
    tab.client = Client()
    assert tab.send(name="Typed too late", autosave="1").status_code == 401
    assert "name" not in draft.read()["answers"]
    tab.client.force_login(cast.issuer)
    assert tab.client.get(draft.page).url == tab.url
    assert 'value="Typed too late"' in tab.client.get(tab.url, follow=True).text
    assert draft.read()["answers"]["name"] == "Typed too late"


def test_what_a_stranger_sends_is_never_saved(office, cast, client):
    draft = office.draft({})
    url = f"{draft.page}pages/series/"
    client.post(url, {"name": "Planted"})
    client.login(email=cast.other_issuer.email, password=PASSWORD)
    assert client.get(url).status_code in (302, 404)
    assert "name" not in draft.read()["answers"]


def test_colleagues_on_one_page_merge_and_are_told_of_a_clash(office, cast, colleague, browse):
    draft = office.draft({})
    mine, theirs = Tab(browse(cast.issuer), draft, "series"), Tab(browse(colleague), draft, "series")
    theirs.send(name="Theirs", ticker="THEIRS")
    clash = mine.send(name="Mine", quantity="7")
    assert "colleague has meanwhile changed" in clash.text
    answers = draft.read()["answers"]
    assert (answers["name"], answers["ticker"], answers["quantity"]) == ("Theirs", "THEIRS", "7")
    mine.load(clash)
    mine.send()
    assert draft.read()["answers"]["name"] == "Mine"


def test_own_autosaves_are_no_clash_even_when_undone(office, cast, browse):
    draft = office.draft({"name": "First"})
    tab = Tab(browse(cast.issuer), draft, "series")
    assert [tab.send(name=name, autosave="1").json()["saved"] for name in ("Second", "First")] == [True, True]
    assert draft.read()["answers"]["name"] == "First"


def test_api_refuses_a_stale_row_and_an_unknown_one(office, colleague, api):
    draft = office.draft({})
    succeeded(draft.attempt({"name": "Theirs"}, api(colleague)))
    assert draft.attempt({"name": "Mine", "version": 0}).status_code == 409
    assert draft.attempt({"ticker": "MINE", "version": 0}).status_code == 200
    assert list(draft.attempt({"nmae": "Mine"}).json()["errors"]) == ["nmae"]


@pytest.mark.parametrize(
    "value", [None, True, [], [["x"]], 10**30, "NaN", "1e999", "\0", "9999-12-31", "0001-01-01"]
)
def test_odd_value_in_every_row_is_never_a_server_error(office, cast, browse, value):
    listed_bond(issuer=cast.issuer.firm)
    for form, annex in ANNEXES.items():
        draft = office.draft({}, form)
        assert (
            draft.client.patch(draft.route, dict.fromkeys(annex.rows, value), format="json").status_code < 500
        )
        assert not draft.check()["can_be_filed"]
        assert browse(cast.issuer).get(draft.page, follow=True).status_code == 200


@pytest.mark.parametrize("form", ANNEXES)
def test_every_page_of_each_form_renders(office, cast, browse, form):
    bond, client = listed_bond(issuer=cast.issuer.firm), browse(cast.issuer)
    answers = {"general": general_form(), "simplified": tap_form(bond), "amendment": amendment_form(bond)}
    draft = office.draft(answers[form], form)
    paths = [*(f"pages/{page.key}/" for page in ANNEXES[form].pages), "check/", "form.pdf"]
    assert {client.get(draft.page + path).status_code for path in paths} == {200}


def test_double_click_starts_one_draft_which_can_be_discarded(cast, browse):
    client = browse(cast.issuer)
    start = {"issuer": cast.issuer.firm.pk, "form": "general", "submission": uuid.uuid4()}
    [url] = {client.post("/requests/new/general/", start).url for _ in range(2)}
    client.post(f"{url}discard/")
    assert not RequestDraft.objects.exists()


def test_filed_form_is_closed_and_dated_the_day_of_filing(office, travel):
    draft = office.draft(general_form())
    travel("2026-03-04 09:00")
    assert draft.attempt_filing(version=0).status_code == 409
    first, second = (succeeded(draft.attempt_filing()) for _ in range(2))
    assert (first["reference"], first["opened_at"][:10]) == (second["reference"], "2026-03-04")
    assert draft.attempt({"name": "Other"}).status_code == draft.client.delete(draft.route).status_code == 409


@pytest.mark.clause("XB II 3.1")
def test_only_the_issuers_people_and_its_adviser_reach_a_draft(office, cast, api, browse):
    draft = office.draft(general_form(name="Secret plan"))
    file = f"files/{draft.read()['attachments'][0]['token']}/"
    for user in (cast.officer, cast.signatory, cast.administrator, cast.other_issuer):
        pages = [
            browse(user).get(draft.page + path) for path in ("", "pages/series/", "check/", "form.pdf", file)
        ]
        routes = [api(user).get(draft.route + path) for path in ("", "check/", "printout/", file)]
        assert {each.status_code for each in pages + routes} <= {403, 404}
        assert api(user).get(ROUTE).json()["results"] == []
        assert api(user).post("/api/v1/procedures/registration/", {"draft": draft.key}).status_code in (
            400,
            403,
        )
    assert not AuditEntry.objects.filter(details__contains="Secret").exists()
    adviser = cast.person("adviser", cast.other_issuer.firm, Role.ISSUER)
    firms.grant_roles(user=adviser, firm=cast.issuer.firm, roles=[Role.ISSUER], by=None)
    filed = api(adviser).post("/api/v1/procedures/registration/", {"draft": draft.key})
    assert succeeded(filed)["party"] == cast.issuer.firm.name


@pytest.mark.clause("XB II 5.4")
def test_next_form_starts_with_what_the_operator_holds(office, travel):
    Run(office, office.attempt_filing())
    held = office.draft({}).read()
    assert (
        held["answers"].items()
        >= {"tax_number": "12345676-2-41", "fax": "n/a", "investor_is_same": "yes"}.items()
    )
    assert "isin" not in held["answers"]
    assert [each["row"] for each in held["attachments"]] == ["company_extract"]
    travel("2026-03-28 10:00")
    assert office.draft({}).read()["attachments"] == []


def test_listed_issuer_that_changes_a_contact_is_announced(office, cast, api, browse, monkeypatch):
    office.approved()
    route, topics = f"/api/v1/issuers/{cast.issuer.firm.pk}/details/", []
    monkeypatch.setattr(outbox, "post", lambda topic, **payload: topics.append((topic, payload)))
    held = api(cast.issuer).get(route).json()
    for name in (held["investor_name"], "A successor"):
        succeeded(api(cast.issuer).put(route, held | {"investor_name": name}, format="json"))
    assert topics == [("issuer.contacts-changed", {"firm": cast.issuer.firm.pk})]
    assert "A successor" in browse(cast.issuer).get(f"/issuers/{cast.issuer.firm.pk}/contacts/").text
    assert api(cast.other_issuer).get(route).status_code == 404
