"""Faults that the reference market has found in the engine."""

from collections import Counter
from datetime import date

import pytest

from exchange.markets.market import Market
from tests.trading.model.pair import Pair
from tests.trading.model.reference.rules import EURO, MINUTE


@pytest.mark.clause("XB III 15.3.26")
@pytest.mark.parametrize("market", Market)
def test_call_after_a_halt_lasts_to_the_end_of_a_scheduled_auction(market):
    pair = Pair(market, Counter())
    pair.start_day(date(2026, 3, 26), seed=1)
    pair.do("ListSecurity", pair.model.now, security="S", price=100 * EURO, tick=EURO, lot=1, face_value=EURO)
    start = pair.model.day.continuous + 60 * MINUTE
    end = start + 30 * MINUTE
    pair.do("ScheduleAuction", start - 10 * MINUTE, security="S", start=start, end=end)
    pair.do("Halt", start - MINUTE, security="S", kind="technical")
    pair.do("Resume", start + MINUTE, security="S", kind="technical")

    pair.do("Clock", end - 1)
    assert pair.engine.view("S").phase == "intraday-call"
    pair.do("Clock", end + MINUTE)
    assert pair.engine.view("S").phase == "continuous"
