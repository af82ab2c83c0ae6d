import io
from datetime import date
from decimal import Decimal

import pytest
from pypdf import PdfWriter

from exchange.rates.services import record_exchange_rate
from tests.support.cases import clause_of
from tests.support.documents import upload
from tests.support.requests import EXEMPT, NEW_DOCUMENT, each, general_form
from tests.support.securities import listed


@pytest.fixture
def findings(office):
    return lambda **changes: office.draft(general_form(**changes)).findings()


def scan():
    writer, file = PdfWriter(), io.BytesIO()
    writer.add_blank_page(595, 842)
    writer.write(file)
    return upload(file.getvalue())


@pytest.mark.parametrize(
    ("row", "value", "message"),
    [
        ("isin", "US0378331006", "check digit"),
        ("lei", "TESTTESTTESTTESTTE00", "check digits"),
        ("cfi", "ESVUFR", "starts with D"),
        ("tax_number", "12345678-2-41", "check digit"),
        ("vat_number", "HU1", "EU VAT"),
        ("ticker", "TAKEN", "Another listed security"),
        ("security_type", "share", "valid choice"),
        ("maturity", "2026-03-02", "Maturity must be in the future"),
        ("decision_date", "2026-02-03", "later than the issue"),
        ("first_trading_day", "2026-03-14", "not a trading day"),
        ("first_trading_day", "2026-04-27", "within 45 days"),
        ("accrued_interest_supplied", "no", "must say this"),
    ],
)
def test_fault_is_named_at_its_row_and_bars_the_filing(office, cast, browse, row, value, message):
    listed("TAKEN")
    draft = office.draft(general_form(**{row: value}))
    assert message in {found["row"]: found["message"] for found in draft.check()["findings"]}[row]
    assert f'#row-{row}"' in browse(cast.issuer).get(f"{draft.page}check/").text
    assert draft.attempt_filing().status_code == 422


@pytest.mark.clause("XB II 3.2 A")
def test_face_value_is_converted_at_the_rate_of_the_decision_day(findings, cast):
    assert findings(currency="HUF", face_value="40000000") == {"face_value": ("warning", "XB II 3.2 A")}
    for day, rate in ((15, 400), (16, 500)):
        record_exchange_rate(cast.officer, date(2026, 1, day), "EUR", Decimal(rate))
    assert findings(currency="HUF", face_value="40000000") == {}
    assert findings(currency="HUF", face_value="39999999", large_denomination="no") == {
        "face_value": ("waivable", "XB II 3.2 A")
    }


@pytest.mark.clause("XB II 3.2 A")
def test_bond_needs_each_declaration(findings):
    declarations = each("no", "transferable accepts_rules accepts_keler_rules lawful_issue adequate_staff")
    assert findings(**declarations).keys() == declarations.keys()


@pytest.mark.clause("XB II 3.2 B")
def test_government_needs_no_face_value_extract_or_contacts_but_a_document(findings):
    lighter = each("", "extract_date company_extract operator_name adequate_staff large_denomination")
    government = {"security_type": "government", "face_value": "100", **lighter}
    assert findings(**government, basis="new-document").keys() == {"document", "page_1", "page_13"}
    assert findings(**government | NEW_DOCUMENT) == {}
    assert findings(**government) == {"basis": ("error", "XB II 3.2 B")}


@pytest.mark.clause("XB II 3.3")
def test_exemption_replaces_the_document_but_needs_proof(findings):
    assert findings(**EXEMPT) == {}
    assert findings(**EXEMPT | {"exemption_proof": ""}) == {"exemption_proof": ("error", "XB II 3.3")}


@pytest.mark.clause("XB II 5.1")
def test_extract_may_be_30_days_old_on_the_day_of_filing(office, travel):
    draft = office.draft(general_form(extract_date="2026-01-31"))
    travel("2026-03-02 23:59:59")
    assert draft.findings() == {}
    travel("2026-03-03 00:00")
    assert draft.findings() == {"extract_date": ("waivable", "XB II 5.1")}
    assert clause_of(draft.attempt_filing()) == "XB II 5.1"


@pytest.mark.clause("XB I 9 price")
@pytest.mark.parametrize(
    ("answers", "faulty"),
    [
        ({"price_method": "other-venues", "closing_prices": "99; 100,000"}, None),
        ({"price_method": "other-venues", "closing_prices": "99; 101"}, "registration_price"),
        ({"price_method": "last-transaction", "transaction_date": "2025-11-02"}, None),
        ({"price_method": "last-transaction", "transaction_date": "2025-11-01"}, "transaction_date"),
        ({"price_method": "issue-price", "transaction_date": "2025-11-01"}, None),
        ({"price_method": "issue-price", "transaction_date": "2025-11-02"}, "price_method"),
    ],
)
def test_price_is_the_mean_else_a_transaction_of_120_days_else_the_issue_price(findings, answers, faulty):
    assert findings(**answers) == ({faulty: ("error", "XB I 9")} if faulty else {})


def test_scan_and_a_reference_past_the_last_page_are_found(findings):
    faulty = findings(**NEW_DOCUMENT | {"document": scan(), "page_3": "2"})
    assert faulty == dict.fromkeys(["document", "page_3"], ("error", "XB II 4.3"))


@pytest.mark.parametrize(
    ("hour", "earliest", "publish_by"), [("12:00", "04", "02"), ("12:00:01", "05", "03")]
)
def test_timetable_gives_the_earliest_day_and_its_dates(office, travel, hour, earliest, publish_by):
    draft = office.draft(general_form())
    travel(f"2026-03-02 {hour}")
    timetable = draft.check()["timetable"]
    assert (timetable["earliest"], timetable["deadlines"][0]["day"]) == (
        f"2026-03-{earliest}",
        f"2026-03-{publish_by}",
    )
    # Decided on 1 April, published on the 2nd, and two trading days more after Easter.
    assert (timetable["decision_by"], timetable["certain"]) == ("2026-04-01", "2026-04-08")


def test_day_out_of_reach_is_only_a_warning(office):
    draft = office.draft(general_form(**each("2026-03-03", "registration_day first_trading_day")))
    assert draft.findings() == {"first_trading_day": ("warning", "XB II 5.9")}
    assert draft.attempt_filing().status_code == 201


def test_own_open_request_blocks_a_second_but_anothers_does_not_show(office, cast):
    first = office.filing()
    assert first.reference in office.attempt_filing().json()["detail"]
    assert office.attempt_filing(by=cast.other_issuer).status_code == 201
    first.take(cast.issuer, "withdraw", note="Later.")
    assert office.attempt_filing().status_code == 201
