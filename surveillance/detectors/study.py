from datetime import date

from exchange.markets.market import Market
from surveillance.alerts.services import save_findings
from surveillance.detectors import ahead
from surveillance.detectors.catalogue import listen
from surveillance.detectors.records import records_of
from surveillance.detectors.services import thresholds_on
from surveillance.flow.study import Save
from surveillance.flow.walk import Walk


def study(walk: Walk, market: Market, day: date) -> Save:
    limits = thresholds_on(market, day)
    findings = listen(walk, records_of(market, day, limits[ahead.KEY]), limits)

    def save() -> None:
        save_findings(market, day, findings())

    return save
