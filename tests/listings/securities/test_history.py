from datetime import date

import pytest

from exchange.errors import Refused
from exchange.outbox import messages as outbox
from listings.securities.services import amend_security, apply_due_changes
from tests.support.cases import Run, clause_of
from tests.support.securities import attempt, listed, listed_bond

LIST = "/api/v1/public/securities/"


def as_of(client, day, *names):
    return [[entry[name] for name in names] for entry in client.get(LIST, {"as_of": day}).json()["results"]]


@pytest.mark.clause("XB II 2.2")
def test_list_reads_as_of_any_day_with_changes_decided_out_of_order(cast, client):
    bond = listed_bond()
    amend_security(bond, by=None, effective_from=date(2026, 3, 10), quantity=300)
    amend_security(bond, by=None, effective_from=date(2026, 3, 5), quantity=400, name="New")
    days = ["2026-01-04", "2026-03-04", "2026-03-05", "2026-03-09", "2026-03-10"]
    assert [as_of(client, day, "name", "quantity") for day in days] == [
        [],
        [["Test BOND", 500]],
        [["New", 400]],
        [["New", 400]],
        [["New", 300]],
    ]
    assert client.get(LIST).json()["results"][0]["quantity"] == 500
    assert client.get(f"{LIST}{bond.isin}/?as_of=2026-03-05").json()["quantity"] == 400
    assert [each["quantity"] for each in client.get(f"{LIST}{bond.isin}/history/").json()] == [500, 400, 300]
    assert "New" in client.get("/securities/?as_of=2026-03-05").text
    assert b"New" in client.get("/securities/?as_of=2026-03-05&export=csv").getvalue()
    assert "To come" in client.get(f"/securities/{bond.isin}/history/?as_of=x").text
    assert client.get(LIST, {"as_of": "x"}).status_code == 400


def test_job_catches_up_and_tells_once(cast, travel, monkeypatch):
    bond, posted = listed_bond(), []
    monkeypatch.setattr(outbox, "post", lambda topic, **payload: posted.append((topic, payload)))
    amend_security(bond, by=None, effective_from=date(2026, 3, 5), quantity=400, name="New")
    amend_security(bond, by=None, effective_from=date(2026, 3, 10), quantity=300)
    travel("2026-03-04 23:59")
    apply_due_changes()
    assert posted == []
    travel("2026-03-12 00:00")
    apply_due_changes()
    apply_due_changes()
    bond.refresh_from_db()
    assert (bond.name, bond.quantity) == ("New", 300)
    assert posted == [("security.amended", {"security": bond.pk, "fields": "quantity,name"})]


def test_ticker_promised_for_a_later_day_is_taken(cast):
    amend_security(listed(), by=None, effective_from=date(2026, 4, 1), ticker="NEXT")
    with pytest.raises(Refused):
        listed("NEXT")


@pytest.mark.clause("XB II 11.2")
def test_staff_amend_an_entry_from_its_filled_form(office, cast, browse):
    bond, officer = (
        listed_bond(issuer=cast.issuer.firm, outstanding=[["2028-06-15", "500.125"]]),
        browse(cast.officer),
    )
    url = f"/listing-desk/amend/?isin={bond.isin}"
    typed = {field.name: field.value() or "" for field in officer.get(url).context["form"]}
    assert "Nothing would change" in officer.post(url, typed | {"reasons": "R"}).text
    assert "1, 2, 3, 4, 6 or 12" in officer.post(url, typed | {"reasons": "R", "coupons_per_year": 5}).text
    page = officer.post(url, typed | {"reasons": "R", "quantity": "450"}).url
    browse(cast.signatory).post(f"{page}sign/")
    bond.refresh_from_db()
    assert (bond.quantity, bond.versions.last().changed) == (450, ["quantity"])


def test_amendment_is_not_signed_once_stale(office, cast, travel):
    bond = listed_bond(issuer=cast.issuer.firm)
    change = {"security": bond.isin, "quantity": 450, "reasons": "R"}
    overtaken = Run(office, attempt(office, cast.officer, "list-amendment", **change))
    late = Run(office, attempt(office, cast.officer, "list-amendment", effective_from="2026-03-02", **change))
    travel("2026-03-03 09:00")
    assert clause_of(late.attempt(cast.signatory, "sign")) == "XB II 2.2"
    amend_security(bond, by=None, quantity=499)
    assert overtaken.attempt(cast.signatory, "sign").status_code == 409


def test_public_page_shows_terms_and_cash_flows(cast, client):
    page = client.get(f"/securities/{listed_bond(seniority='SNDB').isin}/").text
    assert page.count(">5,000.00<") == 5
    assert all(text in page for text in ("Senior debt", "Act/Act ICMA", "5 yr 0 mo", "08:15–17:20"))
