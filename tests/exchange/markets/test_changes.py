from datetime import date

import pytest

from exchange.markets.parameters import rules_on
from tests.support.cases import clause_of


def test_value_counts_once_signed_from_its_day_and_on_its_market_only(office):
    def delay(market, day):
        return rules_on(market, date(2026, 3, day)).publication_delay

    change = office.change("publication_delay", "10", "2026-03-05")
    assert delay("xbond", 5) == 15
    change.sign()
    assert [delay("xbond", 4), delay("xbond", 5), delay("xtend", 5)] == [15, 10, 15]


def test_past_case_keeps_the_values_of_its_own_day(office, travel):
    earlier = office.filing()
    office.change("document_review", "10").sign()
    travel("2026-03-03 10:00")
    assert earlier.deadlines()["XB II 4.7"] == "2026-03-30"
    assert office.filing("BRAVO").deadlines()["XB II 4.7"] == "2026-03-17"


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
