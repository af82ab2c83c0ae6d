"""The engine answers as a naive market written from the rulebooks does, however often it is restarted.

PARKETT_MODEL_EXAMPLES raises the number of runs on each market.
"""

import os
from collections import Counter

import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis.stateful import run_state_machine_as_test

from exchange.markets.market import Market
from tests.trading.model.days import Days

SETTINGS = settings(
    max_examples=int(os.environ.get("PARKETT_MODEL_EXAMPLES", "2")),
    stateful_step_count=80,
    derandomize=True,
    deadline=None,
    phases=[Phase.generate],
    report_multiple_bugs=False,
    suppress_health_check=list(HealthCheck),
)
EVERYWHERE = {
    "interruption",
    "extended auction",
    "trade in opening-call",
    "trade in intraday-call",
    "trade in continuous",
    "trade in volatility-call",
    "trade in extended-volatility",
    "trade in closing-call",
    "market traded",
    "Frozen",
    "Released",
    "Modified",
    "Slept",
    "Woken",
    "PricesReset",
    "replaced",
    "fok-unfilled",
    "boc-would-trade",
    "boc-in-call",
    "expired",
    "deleted-by-halt",
    "restart from a snapshot",
    "restart with events",
}
ON_SHARES = EVERYWHERE | {
    "trade in balancing",
    "stop cascade",
    "iceberg refill",
    "market-to-limit traded",
    "price-limit-broken",
}
PATHS = {
    Market.XBOND: EVERYWHERE | {"trade in trade-at-close", "CancelPending"},
    Market.XTEND: ON_SHARES,
    Market.BETA: ON_SHARES | {"strike-match traded"},
}


@pytest.mark.parametrize("market", Market)
def test_engine_agrees_with_the_reference_market_through_whole_days(market, record_property):
    reached = Counter()
    run_state_machine_as_test(lambda: Days(market, reached), settings=SETTINGS)
    record_property("commands", reached["commands"])


@pytest.mark.parametrize("market", Market)
def test_days_reach_every_rare_path_and_the_engine_agrees_there_too(market):
    """The seeds are fixed, because what hypothesis draws changes with the constants in the project."""
    reached = Counter()
    days = Days(market, reached)
    days.list_securities(seed=0)
    for seed in range(1000):
        days.carry_on(seed)
        if PATHS[market] <= set(reached):
            break
    assert PATHS[market] - set(reached) == set()
