"""The terms on which a security is listed or amended."""

import pytest

from tests.trading.engine.floor import Floor, told, units
from trading.engine import WHOLE_MARKET, Amend, Halt, Kind, ListSecurity, TickBand, Withdraw

TERMS = {"tick": units("0.01"), "lot": 1, "face_value": units(100), "currency": "EUR"}


@pytest.mark.parametrize(
    "wrong", [{"security": WHOLE_MARKET}, {"price": 0}, {"lot": 0}, {"face_value": 0}], ids=str
)
def test_a_listing_needs_a_name_a_price_a_lot_and_a_face_value(wrong):
    floor, listing = Floor("xtend"), {"security": "XYZ", "price": units(100), **TERMS}
    refusal = floor.handle(ListSecurity(floor.now, **listing | wrong))
    assert told(refusal) == ["rejected invalid-listing XT 4.2"]


@pytest.mark.clause("XB III 19.7")
def test_a_security_listed_during_a_halt_of_the_market_starts_halted():
    floor = Floor("xtend")
    floor.handle(Halt(floor.now, WHOLE_MARKET))
    assert told(floor.list("XYZ")) == ["listed", "10:00 halted"]


@pytest.mark.clause("XB III 12")
def test_a_new_lot_deletes_the_orders_but_a_new_iceberg_minimum_does_not():
    floor = Floor("xtend")
    floor.buy("b", 2, 99)
    assert told(floor.do(Amend, **TERMS, minimum_iceberg=500)) == ["amended"]
    assert told(floor.do(Amend, **TERMS | {"lot": 2})) == ["deleted b 2 terms-changed", "amended"]


@pytest.mark.parametrize(
    "bands", [[(200, 1), (100, 1)], [(100, 1), (100, 2)], [(0, 1)], [(100, 0)], [(100, 3)]]
)
def test_a_tick_tables_bands_must_ascend_and_start_on_their_own_ticks(bands):
    ticks = tuple(TickBand(units(start), units(tick)) for start, tick in bands)
    assert told(Floor("xtend").do(Amend, **TERMS, ticks=ticks)) == ["rejected invalid-tick-table XT 4.2"]


@pytest.mark.clause("XB III 5.1.5")
def test_a_share_is_valued_at_its_price_whatever_its_face_value():
    floor = Floor("xtend")
    floor.do(Amend, **TERMS | {"face_value": units(1)})
    assert told(floor.buy("b", 300_001, 100)) == ["rejected value-too-large XT 5.1.5"]


@pytest.mark.clause("XB III 12")
def test_even_plain_limit_orders_can_be_withdrawn():
    floor = Floor("xbond")
    floor.do(Withdraw, (Kind.LIMIT,))
    assert told(floor.buy("b", 1, 100)) == ["rejected not-offered XB III 7.2"]
