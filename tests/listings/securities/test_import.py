from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from exchange.accounts.roles import Role
from exchange.config.sandbox.cast import made_up_isin
from listings.securities.models import Security
from tests.support.cases import Run
from tests.support.securities import attempt, listed, listed_bond

HEADER = (
    "isin,ticker,name,market,security_type,currency,tick,"
    "registration_price,home_market,registration_day,first_trading_day"
)


def share(ticker, market="beta", tick="0.01"):
    terms = f"{market},share,EUR,{tick},12.5,Xetra,2026-03-02,2026-03-04"
    return f"{made_up_isin(ticker)},{ticker},Árvíztűrő,{terms}"


def upload(office, *lines, content=None, by=None):
    file = SimpleUploadedFile("list.csv", content or "\n".join(lines).encode())
    return attempt(office, by or office.cast.officer, "list-import", file=file)


@pytest.mark.parametrize(("kind", "language"), [("csv", "en"), ("csv", "hu"), ("xlsx", "en")])
def test_export_imports_again_unchanged(office, cast, client, kind, language):
    schedule = [["2028-06-15", "500.125"], ["2029-06-15", "100"]]
    listed_bond(
        issuer=cast.issuer.firm,
        name="=Ő; 1",
        coupon_rate=Decimal("5.125"),
        outstanding=schedule,
        series_number="007",
    )
    listed("SHARE", "beta", wkn="007007", tick_table=[["1.125", "0.125"], ["1000", "1"]], iceberg_peak=50)
    content = client.get(f"/securities/?export={kind}", headers={"Accept-Language": language}).getvalue()
    case = Run(office, upload(office, content=content))
    assert case.attempt(cast.officer, "draft", reasons="R").json()["clause"] == "XB II 2.4"


def test_import_is_previewed_and_takes_effect_when_a_second_person_signs(office, cast, browse):
    old = listed("OLD", "beta")
    both = cast.person("both", cast.officer.firm, Role.LISTING_OFFICER, Role.SIGNATORY)
    case = Run(office, upload(office, HEADER, share("NEW", "BÉTa"), f"{old.isin},,Renamed,,,,,,,,", by=both))
    assert "<td>Test OLD</td><td>Renamed</td>" in browse(both).get(case.page).text
    route = f"/api/v1/list-changes/{case.reference}/"
    assert office.api(both).get(route).json()[1] == {
        "isin": old.isin,
        "old": {"name": "Test OLD"},
        "new": {"name": "Renamed"},
    }
    assert office.api(cast.issuer).get(route).status_code == 404
    case.take(both, "draft", reasons="Taken over.")
    assert case.attempt(both, "sign").status_code == 403
    assert Security.objects.count() == 1
    case.sign()
    assert list(Security.objects.values_list("ticker", "name")) == [("NEW", "Árvíztűrő"), ("OLD", "Renamed")]


@pytest.mark.clause("XB II 1.1")
def test_each_faulty_row_is_named(office):
    rows = [share("GOOD"), share("TICK", tick="n/a"), share("GOOD"), share("DEBT", market="xbond")]
    errors = upload(office, HEADER, *rows).json()["errors"]["file"]
    assert [error.partition(":")[0].removeprefix("list.csv, ") for error in errors] == [
        "row 3, column tick",
        "row 4, column isin",
        "row 4, column ticker",
        "row 5, column issuer",
        "row 5, column security_type",
        "row 5, column market",
    ]


def test_one_clash_at_signing_stops_the_whole_file(office, cast):
    case = Run(office, upload(office, HEADER, share("ONE"), share("TWO")))
    case.take(cast.officer, "draft", reasons="R")
    listed("TWO", "beta")
    assert case.attempt(cast.signatory, "sign").status_code == 422
    assert Security.objects.count() == 1


def test_import_cannot_suspend_and_is_for_officers(office, cast):
    lines = ["isin,suspended", f"{listed().isin},yes"]
    assert "procedure of its own" in upload(office, *lines).text
    assert upload(office, *lines, by=cast.issuer).status_code == 403
    assert upload(office, content=b"\x00\x01%PDF").status_code == 400


def test_control_characters_do_not_survive_in_an_imported_name(office, cast):
    old = listed("OLD", "beta")
    case = Run(office, upload(office, "isin,name", f'{old.isin},"Al\x01fa\x0bHolding\x7f"'))
    case.take(cast.officer, "draft", reasons="R")
    case.sign()
    assert Security.objects.get().name == "Alfa Holding"


@pytest.mark.parametrize(("maturity", "status"), [("2030-06-11", 400), ("2030-06-12", 201)])
def test_maturity_cannot_move_before_the_last_trading_day(office, cast, maturity, status):
    bond = listed_bond(issuer=cast.issuer.firm, last_trading_day=date(2030, 6, 12))
    sent = upload(office, "isin,maturity", f"{bond.isin},{maturity}")
    assert sent.status_code == status
