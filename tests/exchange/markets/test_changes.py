from datetime import date

import pytest

from exchange.markets.parameters import rules_on
from tests.support.cases import clause_of
from tests.support.information_documents import filed_document


def test_value_counts_once_signed_from_its_day_and_on_its_market_only(office):
    def delay(market, day):
        return rules_on(market, date(2026, 3, day)).publication_delay

    change = office.change("publication_delay", "10", "2026-03-05")
    assert delay("xbond", 5) == 15
    change.sign()
    assert [delay("xbond", 4), delay("xbond", 5), delay("xtend", 5)] == [15, 10, 15]


def test_past_case_keeps_the_values_of_its_own_day(office, travel):
    earlier = filed_document(office)
    office.change("document_review", "10").sign()
    travel("2026-03-03 10:00")
    assert earlier.deadlines()["XB II 4.7"] == "2026-03-30"
    assert filed_document(office).deadlines()["XB II 4.7"] == "2026-03-17"


@pytest.mark.clause("XB VI 2")
def test_change_takes_effect_a_trading_day_after_its_publication_at_the_earliest(office, cast, travel):
    travel("2026-03-06 10:00")
    assert clause_of(office.attempt_change("document_review", "10", "2026-03-08")) == "XB VI 2"
    change = office.change("document_review", "10", "2026-03-09")
    travel("2026-03-09 00:00")
    assert clause_of(change.attempt(cast.signatory, "sign")) == "XB VI 2"
    assert change.read()["resolutions"] == []


@pytest.mark.parametrize(
    ("market", "name", "value", "field"),
    [
        ("xbond", "opening_call", "09:30", "value"),
        ("xbond", "opening_call", "25:00", "value"),
        ("xbond", "random_end", "300", "value"),
        ("xbond", "minimum_issuer_fine", "5 000 001", "value"),
        ("xbond", "comment_period", "-1", "value"),
        ("xtend", "comment_period", "5", "name"),
    ],
)
def test_unsound_value_is_refused(office, market, name, value, field):
    assert list(office.attempt_change(name, value, market=market).json()["errors"]) == [field]


def test_value_that_clashes_with_a_later_change_cannot_be_signed(office, cast):
    least = office.change("minimum_issuer_fine", "2000000")
    office.change("maximum_issuer_fine", "1000000", "2026-06-01").sign()
    assert "cannot be above" in least.attempt(cast.signatory, "sign").json()["detail"]


@pytest.mark.clause("XB VI 2")
def test_earlier_versions_and_coming_changes_are_public(office, client, travel):
    def close_on(day):
        rows = client.get(f"/api/v1/public/parameters/?day={day}").json()
        return next(row["value"] for row in rows if (row["market"], row["name"]) == ("xbond", "close"))

    office.change("close", "17:30", day="2026-03-03").sign()
    office.change("close", "17:40", day="2026-03-10").sign()
    office.change("close", "17:50", day="2026-03-11")
    travel("2026-03-03 10:00")
    assert [close_on(f"2026-03-{day:02}") for day in (2, 3, 11)] == ["17:20:00", "17:30:00", "17:40:00"]
    history = client.get("/api/v1/public/parameters/changes/").json()
    assert [(row["was"], row["resolution"]) for row in history] == [
        ("17:20:00", "1/XBond/2026"),
        ("17:30:00", "2/XBond/2026"),
    ]
    table, changes = client.get("/rules/?day=2026-03-02").text.split('id="coming"')
    assert "17:30" not in table
    assert changes.index("17:40") < changes.index('id="earlier"') < changes.index("17:20")
    assert "Enter a valid date" in client.get("/rules/?day=soon").text
