"""A request, and what it rests on: its document and the day's exchange rate."""

from datetime import date
from decimal import Decimal

import pytest

from exchange.rates.services import record_exchange_rate
from tests.support.cases import DAYS, clause_of
from tests.support.information_documents import approved_document
from tests.support.requests import general_form


def naming(document):
    return {"basis": "held-document", "held_document": document.reference}


def test_document_stays_while_a_live_request_names_it(office, cast):
    document = approved_document(office)
    case = office.filing(**naming(document))
    assert clause_of(document.attempt(cast.issuer, "withdraw", note="Off.")) == "XB II 3.2"
    case.take(cast.issuer, "withdraw", note="Off.")
    document.take(cast.issuer, "withdraw", note="Off.")
    assert office.draft(general_form(**naming(document))).findings()["held_document"][0] == "error"


def test_document_withdrawn_during_a_cure_has_to_be_replaced(office, cast):
    document = approved_document(office)
    case = office.filing(**naming(document))
    case.take(cast.officer, "ask-for-cure", defects="Wrong document.", due="2026-03-20")
    document.take(cast.issuer, "withdraw", note="Off.")
    assert clause_of(case.attempt(cast.issuer, "cure", answer="Nothing.")) == "XB II 3.2"


@pytest.mark.parametrize(("rate", "status"), [(400, 200), (401, 422)])
def test_missing_rate_reaches_staff_and_holds_the_approval(office, cast, browse, rate, status):
    case = office.filing(currency="HUF", face_value="40000000")
    assert "The exchange rate of EUR" in browse(cast.officer).get(case.page).text
    assert "exchange rate" in case.attempt(cast.officer, "draft-approval", **DAYS).json()["detail"]
    record_exchange_rate(cast.officer, date(2026, 1, 15), "EUR", Decimal(rate))
    assert case.attempt(cast.officer, "draft-approval", **DAYS).status_code == status
    if status == 422:
        case.take(cast.officer, "waive", requirement="face-value", ground="special-case", reasons="Close.")
        case.take(cast.officer, "draft-approval", **DAYS)
