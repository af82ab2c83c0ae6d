from datetime import date
from decimal import Decimal
from enum import StrEnum

import pytest

from exchange.tables import TableError
from tests.exchange.tables.files import read


class Kind(StrEnum):
    LIMIT = "limit"
    MARKET_TO_LIMIT = "market-to-limit"


def holding(*texts, separator="\t"):
    """The first row of a file with these texts in its price column."""
    return read(f"id{separator}price\n" + "".join(f'a{separator}"{text}"\n' for text in texts))[0]


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("100.50", "100.50"),
        ("100,50", "100.50"),
        ("0,125", "0.125"),
        ("1234,567", "1234.567"),
        ("1 234,567", "1234.567"),
        ("1\u00a0234\u202f", "1234"),
        ("1.234,5", "1234.5"),
        ("1,234.5", "1234.5"),
        ("1,234,567", "1234567"),
        ("1'234.5", "1234.5"),
        ("\u22125", "-5"),
        ("+.5", "0.5"),
        ("1,5E-03", "0.0015"),
    ],
)
def test_number_is_read_however_it_is_written(text, number):
    assert str(holding(text).decimal("price")) == number


@pytest.mark.parametrize(
    "text",
    ["NaN", "-Infinity", "1e999999", "1e-99", "1_000", "1 2", "1,23,4", "1.234.5", "-", "5%", "1,17E+15"],
)
def test_what_is_no_sound_number_is_refused(text):
    with pytest.raises(TableError, match="row 2, column price"):
        holding(text).decimal("price")


@pytest.mark.parametrize(
    ("separator", "texts", "number"),
    [
        (",", ["1.234"], "1.234"),
        (";", ["1,234"], "1.234"),
        (";", ["1.234", "99.5"], "1.234"),
        (";", ["1.234", "99,5"], "1234"),
        (",", ["1,234", "99.5"], "1234"),
        (",", ["1.234", "1.234,5"], "1234"),
        ("\t", ["1,234", "99,5"], "1.234"),
    ],
)
def test_file_settles_a_doubtful_number(separator, texts, number):
    assert holding(*texts, separator=separator).decimal("price") == Decimal(number)


@pytest.mark.parametrize(
    ("separator", "texts"),
    [
        (",", ["1,234"]),
        (";", ["1.234"]),
        ("\t", ["1.234"]),
        (";", ["1,234", "9.5"]),
        (";", ["1.234", "9.5", "9,5"]),
    ],
)
def test_number_that_nothing_settles_is_named_ambiguous(separator, texts):
    with pytest.raises(TableError, match=r"ambiguous\. Write 1234 for thousands"):
        holding(*texts, separator=separator).decimal("price")


def test_another_column_of_numbers_settles_a_quantity_but_a_note_does_not():
    assert read("id;price\n1.500;99,5")[0].integer("id") == 1500
    with pytest.raises(TableError, match="ambiguous"):
        read("id;note\n1.500;1,2\n2;late\n3;early")[0].integer("id")


def test_integer_is_whole():
    assert [holding(text).integer("price") for text in ["-7", "10.0", "1 500"]] == [-7, 10, 1500]
    with pytest.raises(TableError, match="not a whole number"):
        holding("1.5").integer("price")
    with pytest.raises(TableError, match="ambiguous"):
        holding("1.000", separator=",").integer("price")


@pytest.mark.parametrize(
    "text",
    [
        "2026-03-15",
        "2026. 03. 15.",
        "2026/3/15",
        "20260315",
        "15.03.2026",
        "15/03/2026",
        "3/15/2026",
        "2026. március 15.",
        "15-Mar-2026",
        "March 15, 2026",
        "2026-03-15 00:00:00",
    ],
)
def test_date_is_read_however_it_is_written(text):
    assert holding(text).date("price") == date(2026, 3, 15)


def test_column_settles_the_order_of_day_and_month():
    assert holding("01/02/2026", "13/02/2026").date("price") == date(2026, 2, 1)
    assert holding("01/02/2026", "02/13/2026").date("price") == date(2026, 1, 2)


@pytest.mark.parametrize(
    ("text", "moment"),
    [
        ("2026-12-14 09:30:00.004241", "2026-12-14T09:30:00.004241+01:00"),
        ("2026. 07. 01. 9:30", "2026-07-01T09:30:00+02:00"),
        ("2026.07.01 09:30:00,5", "2026-07-01T09:30:00.500000+02:00"),
        ("12/14/2026 12:05 AM", "2026-12-14T00:05:00+01:00"),
        ("2026-12-14T08:30:00.123456789Z", "2026-12-14T08:30:00.123456+00:00"),
        ("2026-10-25 02:30:00+01:00", "2026-10-25T02:30:00+01:00"),
        ("2026-10-25 02:30 CEST", "2026-10-25T02:30:00+02:00"),
    ],
)
def test_time_is_in_budapest_unless_it_has_an_offset(text, moment):
    assert holding(text).datetime("price").isoformat() == moment


@pytest.mark.parametrize(
    ("kind", "text", "cause"),
    [
        ("date", "01/02/2026", "ambiguous"),
        ("date", "26-03-15", "not a date"),
        ("date", "46096", "not a date"),
        ("date", "2026-02-30", "not in the calendar"),
        ("date", "2026-03-15 09:00", "has a time of day"),
        ("datetime", "2026-03-15", "no time of day"),
        ("datetime", "2026-03-15 25:00:00", "not in the calendar"),
        ("datetime", "2026-03-29 02:30:00", "clock change skips it"),
        ("datetime", "2026-10-25 02:30:00", "occurs twice"),
        ("boolean", "maybe", "neither yes nor no"),
    ],
)
def test_doubtful_value_is_refused_with_its_cause(kind, text, cause):
    with pytest.raises(TableError, match=cause):
        getattr(holding(text), kind)("price")


def test_booleans_are_read_in_both_languages():
    assert {holding(text).boolean("price") for text in ["Yes", "IGEN", "true", "1"]} == {True}
    assert {holding(text).boolean("price") for text in ["no", "Nem", "FALSE", "0"]} == {False}


def test_choice_gives_the_option_itself():
    assert holding("Market to Limit").choice("price", Kind) is Kind.MARKET_TO_LIMIT
    with pytest.raises(TableError, match="“stop” is not one of: limit, market-to-limit"):
        holding("stop").choice("price", Kind)


@pytest.mark.parametrize("kind", ["decimal", "integer", "date", "datetime", "boolean"])
@pytest.mark.parametrize("column", ["price", "note"])
def test_empty_or_absent_cell_is_none_unless_required(kind, column):
    get = getattr(holding(" "), kind)
    assert get(column) is None
    with pytest.raises(TableError, match=f"column {column}: A value is required"):
        get(column, required=True)


def test_caller_places_its_own_error():
    assert str(holding("1").error("price", "Off tick.")) == "bids, row 2, column price: Off tick."
