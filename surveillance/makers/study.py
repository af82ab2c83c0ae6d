from datetime import date

from exchange.markets.market import Market
from exchange.markets.parameters import bond_rules_on
from surveillance.flow.study import Save
from surveillance.flow.walk import Walk
from surveillance.makers.excuses import record_turmoil
from surveillance.makers.meter import Meter
from surveillance.makers.presence import rows_of, save_rows, take_turn


def study(walk: Walk, market: Market, day: date) -> Save:
    if market != Market.XBOND:  # MM 1.3.1
        return lambda: None
    meter = Meter(walk, bond_rules_on(day))

    def save() -> None:
        take_turn()
        record_turmoil(meter.turmoil)
        save_rows(day, rows_of(meter, day, until=walk.state.time, is_final=True))

    return save
