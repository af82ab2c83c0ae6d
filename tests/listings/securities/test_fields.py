from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from listings.securities import fields
from listings.securities.faults import faults_of
from tests.support.securities import listed, listed_bond


@pytest.mark.parametrize(
    ("field", "typed", "kept"),
    [
        (fields.LeiField, "213800kud8lajwsq9d15", "213800KUD8LAJWSQ9D15"),
        (fields.CfiField, "dbfufr", "DBFUFR"),
        (fields.FisnField, "Alfa/5.0 bd 20300615", "ALFA/5.0 BD 20300615"),
        (fields.IssuerCodeField, "alf1", "ALF1"),
        (fields.WknField, "a1b2c3", "A1B2C3"),
        (fields.TickTableField, "50: 0,02\n10\t0.005", [["10", "0.005"], ["50", "0.02"]]),
        (fields.TaxNumberField, "12345676241", "12345676-2-41"),
        (
            fields.ScheduleField,
            "2029. 06. 15.\t25 000,5\n2028-06-15 50000",
            [["2028-06-15", "50000"], ["2029-06-15", "25000.5"]],
        ),
    ],
)
def test_code_is_kept_in_its_standard_form(field, typed, kept):
    assert field().clean(typed) == kept


@pytest.mark.parametrize(
    ("field", "typed"),
    [
        (fields.LeiField, "213800KUD8LAJWSQ9D16"),
        (fields.LeiField, "1"),
        (fields.CfiField, "ZZZZZZ"),
        (fields.FisnField, "NO SLASH"),
        (fields.IssuerCodeField, "ALFA1"),
        (fields.TaxNumberField, "12345677-2-41"),
        (fields.TaxNumberField, "12345676"),
        (fields.ScheduleField, "2028-02-30 5"),
        (fields.ScheduleField, "2028-06-15 50,000"),
    ],
)
def test_wrong_code_is_refused(field, typed):
    with pytest.raises(ValidationError):
        field().clean(typed)


@pytest.mark.clause("XB II 2.2")
def test_discount_paper_has_no_coupon_fields(cast):
    terms = listed_bond().terms
    assert faults_of(terms) == []
    faults = faults_of(terms | {"coupon_type": "discount", "cfi": "ESVUFR"})
    assert {name for name, _ in faults} == {"coupon_rate", "coupons_per_year", "cfi"}


def test_bond_takes_its_own_fixings_and_guesses_no_convention(cast):
    floater = listed_bond(coupon_type="floating")
    floater.fixings.create(period_start=date(2026, 6, 15), rate=Decimal("6.25"))
    assert floater.bond().fixings == {date(2026, 6, 15): Decimal("6.25")}
    assert listed("BARE").bond() is None
