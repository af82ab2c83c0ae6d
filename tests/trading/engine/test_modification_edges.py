"""What a modification keeps, and which checks it meets again."""

import pytest

from tests.trading.engine.floor import Floor, told, units
from trading.engine import Details, Execution, LimitTrader, OrderType, Reason, Restriction, Terms, Validity

FRIDAY = {"validity": Validity.GTD, "expires": "2026-12-18"}


@pytest.mark.clause("XB III 10.1")
@pytest.mark.parametrize(
    ("market", "price", "terms"),
    [("xbond", None, {}), ("xtend", 100, FRIDAY), ("xtend", 100, {"peak": 20}), ("beta", 100, {"bound": 99})],
)
def test_a_new_quantity_leaves_every_other_term_alone(market, price, terms):
    floor = Floor(market)
    [accepted] = floor.buy("b", 200, price, **terms)
    [modified] = floor.modify("b", quantity=150)
    assert (modified.quantity, modified.price, modified.terms) == (150, accepted.price, accepted.terms)


@pytest.mark.clause("XB III 10.1")
@pytest.mark.parametrize(
    ("market", "price", "terms", "change", "after"),
    [
        ("xbond", None, {}, {"price": 99}, Terms(type=OrderType.LIMIT)),
        ("xtend", 100, FRIDAY, {"validity": Validity.DAY}, Terms()),
        ("beta", 100, {"bound": 99}, {"bound": 98}, Terms(bound=units(98))),
    ],
)
def test_a_changed_term_replaces_the_old_one(market, price, terms, change, after):
    floor = Floor(market)
    floor.buy("b", 1, price, **terms)
    [modified] = floor.modify("b", **change)
    assert modified.terms == after


@pytest.mark.clause("XB III 5.1.4")
def test_a_modification_needs_confirming_only_if_it_changes_the_price():
    floor = Floor("xbond")
    floor.buy("b", 2, 111)
    assert told(floor.modify("b", quantity=1, confirmed=False)) == ["modified b in place"]
    assert told(floor.modify("b", price=112)) == ["modified b to the back"]


@pytest.mark.clause("XT 8.11")
def test_a_partly_filled_iceberg_meets_the_minimums_again_only_if_it_is_resized():
    floor = Floor("xtend")
    floor.buy("b", 200, 100, peak=20)
    floor.sell("s", 150, 100)
    assert told(floor.modify("b", price=99)) == ["modified b to the back"]
    assert told(floor.modify("b", quantity=60)) == ["rejected iceberg-value-too-small XT 8.10"]


@pytest.mark.clause("XB III 5.1.5")
def test_a_modification_meets_its_traders_limit_and_reports_its_details():
    floor, junior = Floor("xtend"), Details(trader="junior")
    floor.handle(LimitTrader(floor.now, "M1", "junior", None, 10))
    floor.buy("b", 5, 99, details=junior)
    assert told(floor.modify("b", quantity=11, details=junior)) == ["rejected trader-quantity-limit XT 5.1.6"]
    [modified] = floor.modify("b", quantity=10, details=junior)
    assert (modified.time, modified.details) == (floor.now, junior)


@pytest.mark.clause("XB III 10.1")
@pytest.mark.parametrize(
    ("market", "change"),
    [
        ("xbond", {"persistent": False}),
        ("xbond", {"at_close": True}),
        ("xbond", {"restriction": Restriction.CLOSING}),
        ("xtend", {"stop_price": 101}),
        ("xtend", {"type": OrderType.MARKET_TO_LIMIT}),
        ("xtend", {"execution": Execution.IOC}),
        ("xtend", {"peak": 20}),
        ("beta", {"bound": 98}),
    ],
)
def test_the_refusal_names_the_term_that_cannot_change(market, change):
    floor = Floor(market)
    floor.buy("b", 200, 99, Execution.BOC)
    [refusal] = floor.modify("b", **change)
    assert (refusal.reason, refusal.detail) == (Reason.NOT_MODIFIABLE, *change)
