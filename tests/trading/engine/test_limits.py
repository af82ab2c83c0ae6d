from decimal import Decimal

import pytest

from tests.trading.engine.floor import ABC, Floor, at, told, units
from trading.engine import (
    Accepted,
    Amend,
    Capacity,
    DayPrices,
    Details,
    Ground,
    Halt,
    LiftLimit,
    LimitTrader,
    Reason,
    ResetPrices,
    SetRates,
    Side,
    TickBand,
    sentence,
)
from trading.prices import to_rate

TOO_LARGE = ["rejected value-too-large XB III 5.1.5"]


@pytest.mark.clause("XB III 5.1.5")
@pytest.mark.parametrize("price", [100, None])
def test_a_bond_is_valued_by_its_face_value_in_euros_and_a_market_order_at_the_reference_price(price):
    floor = Floor("xbond")
    floor.do(Amend, 1, 1, units(40_000_000), "HUF")
    assert told(floor.buy("b", 1, price)) == ["rejected rate-missing XB III 5.1.5"]
    floor.handle(SetRates(floor.now, {"HUF": to_rate(Decimal(400))}))
    assert told(floor.buy("b", 301, price)) == TOO_LARGE
    assert told(floor.buy("b", 300, price)) == ["accepted b"]


@pytest.mark.clause("XB III 5.1.5")
def test_staff_lift_the_limit_for_one_member_for_a_time():
    floor = Floor("xbond")
    floor.do(LiftLimit, "M1", at("10:30"), units(40_000_000))
    assert told(floor.buy("b1", 400_000, 100, member="M2")) == TOO_LARGE
    assert told(floor.buy("b1", 400_000, 100)) == ["accepted b1"]
    floor.advance("10:30")
    assert told(floor.buy("b2", 400_000, 100)) == TOO_LARGE


@pytest.mark.clause("XB III 5.1.5")
def test_a_member_sets_lower_limits_for_one_trader():
    floor, junior = Floor("xtend"), Details(trader="junior")
    floor.handle(LimitTrader(floor.now, "M1", "junior", units(1000), 10))
    assert told(floor.buy("b", 11, 90, details=junior)) == ["rejected trader-quantity-limit XT 5.1.6"]
    assert told(floor.buy("b", 10, "100.01", details=junior)) == ["rejected trader-value-limit XT 5.1.5"]
    assert told(floor.buy("b", 10, 100, details=junior) + floor.buy("other", 11, 100)) == [
        "accepted b",
        "accepted other",
    ]


@pytest.mark.clause("XB III 5.1.4")
@pytest.mark.parametrize(("side", "edge", "beyond"), [("buy", 110, "110.01"), ("sell", 90, "89.99")])
def test_a_limit_beyond_the_dynamic_corridor_needs_confirming(side, edge, beyond):
    floor = Floor("xbond")
    enter, refusal = getattr(floor, side), ["rejected price-not-confirmed XB III 5.1.4"]
    assert told(enter("a", 1, edge, confirmed=False) + enter("b", 1, confirmed=False)) == [
        "accepted a",
        "accepted b",
    ]
    assert (
        told(enter("c", 1, beyond, confirmed=False))
        == told(floor.modify("a", price=beyond, confirmed=False))
        == refusal
    )
    assert told(enter("c", 1, beyond)) == ["accepted c"]


@pytest.mark.clause("XT 11.3.2")
@pytest.mark.parametrize(
    ("side", "edge", "beyond", "far"), [("buy", 150, "150.01", 1), ("sell", 50, "49.99", 900)]
)
def test_the_price_limit_binds_one_way_and_spares_stop_prices(side, edge, beyond, far):
    enter = getattr(Floor("xtend"), side)
    assert told(enter("a", 1, beyond)) == ["rejected outside-price-limit XT 11.3.2"]
    assert told(enter("a", 1, edge) + enter("b", 1, far) + enter("c", 1, edge, stop_price=beyond)) == [
        "accepted a",
        "accepted b",
        "accepted c",
    ]
    assert told(getattr(Floor("xbond"), side)("a", 1, beyond)) == ["accepted a"]


@pytest.mark.clause("XT 6.8")
def test_the_base_price_is_the_last_trade_before_today():
    floor = Floor("xtend")
    floor.trade(104)
    assert floor.engine.controls(ABC).price_limit == (units(50), units(150))
    floor.next_day("10:00")
    assert floor.engine.controls(ABC).price_limit == (units(52), units(156))


@pytest.mark.clause("XB III 6.7")
def test_prices_are_reset_only_in_a_halt_or_outside_hours_and_both_corridors_follow():
    floor = Floor("xbond")
    assert told(floor.do(ResetPrices, units(50))) == ["rejected reset-while-trading XB III 6.8"]
    floor.do(Halt)
    assert told(floor.do(ResetPrices, 0)) == ["rejected invalid-value XB III 6.8"]
    assert told(floor.do(ResetPrices, units(50), dynamic_corridor=200)) == ["pricesreset"]
    controls = floor.engine.controls(ABC)
    assert (controls.dynamic_corridor, controls.static_corridor) == (
        (units(49), units(51)),
        (units(45), units(55)),
    )


@pytest.mark.clause("XT 6.4")
def test_prices_are_adjusted_for_a_split_but_for_a_dividend_only_above_a_tenth_of_the_average():
    floor = Floor("xtend")
    floor.trade(101)
    floor.trade(103)
    floor.next_day("08:00")

    def adjust(ground, dividend=0):
        return told(floor.do(ResetPrices, units(90), units(90), ground=ground, dividend=units(dividend)))

    assert adjust(Ground.DIVIDEND, "10.2") == ["rejected dividend-too-small XT 6.4"]
    assert adjust(Ground.DIVIDEND, "10.21") == adjust(Ground.SPLIT) == ["pricesreset"]
    assert floor.engine.controls(ABC).base_price == units(90)


@pytest.mark.clause("XB I 9 open and close")
def test_the_days_prices_are_its_first_last_and_weighted_average_trade(market):
    floor = Floor(market)
    floor.trade(101, 3)
    floor.trade(99, 1)
    assert floor.engine.day_prices(ABC) == DayPrices(units(101), units(99), units("100.5"), 4)
    floor.next_day("18:00")
    assert floor.engine.day_prices(ABC) == DayPrices(None, None, None, 0)


@pytest.mark.clause("XB III 7.2")
def test_an_agents_order_needs_a_client_and_its_details_are_reported():
    floor = Floor("xbond")
    assert told(floor.buy("b", 1, 99, details=Details(Capacity.AGENT))) == [
        "rejected client-missing XB III 7.2"
    ]
    details = Details(
        Capacity.AGENT, client="17", executor="9", executor_is_algorithm=True, text="for Friday"
    )
    assert floor.buy("b", 1, 99, details=details) == [
        Accepted(floor.now, ABC, "b", "M1", Side.BUY, 1, units(99), details=details)
    ]


@pytest.mark.clause("XB III 7.2")
@pytest.mark.parametrize(
    ("price", "tick"), [("99.99", None), ("100", None), ("100.01", "0.5"), ("100.5", None)]
)
def test_a_tick_table_sets_the_tick_by_price_band(price, tick):
    floor = Floor("xtend")
    floor.do(Amend, units("0.01"), 1, units(100), "EUR", (TickBand(units(100), units("0.5")),))
    [answer] = floor.buy("b", 1, price)
    assert getattr(answer, "detail", None) == tick


def test_every_reason_has_a_sentence():
    assert all(sentence(reason, "x").endswith(".") for reason in Reason)
