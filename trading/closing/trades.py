"""What the price list, the settlement file and the members' lists all ask about a day's trades."""

from datetime import date
from functools import cached_property

from exchange.errors import Refused
from listings.securities.models import Security, Version, versions_on
from trading.closing.amounts import Amounts, Paper
from trading.closing.models import DayEnd
from trading.orders.models import Trade, TradeSet
from trading.settlement_days import settlement_day

CHUNK = 500


def trades_of(end: DayEnd) -> TradeSet:
    return Trade.objects.filter(market=end.market).of_day(end.day)


class Valuer:
    def __init__(self, end: DayEnd) -> None:
        self._end = end
        self._papers: dict[int, Paper] = {}

    @cached_property
    def _usual_day(self) -> date:
        return settlement_day(self._end.market, self._end.day)

    @cached_property
    def _securities(self) -> dict[int, Security]:
        return Security.objects.filter(pk__in=trades_of(self._end).values("security")).in_bulk()

    @cached_property
    def _versions(self) -> dict[int, Version]:
        versions = versions_on(self._end.day).filter(security__in=list(self._securities))
        return {version.security_id: version for version in versions.reverse()}

    def settles_on(self, trade: Trade) -> date:
        return trade.agreed_settlement or self._usual_day

    def paper(self, trade: Trade) -> Paper:
        if (key := trade.security_id) not in self._papers:
            security = self._securities.get(key) or trade.security
            self._papers[key] = Paper.traded_as(security, self._versions.get(key, security))
        return self._papers[key]

    def amounts(self, trade: Trade) -> Amounts | Refused:
        """Or why there are none."""
        try:
            return self.paper(trade).amounts(trade.price, trade.quantity, self.settles_on(trade))
        except Refused as refusal:
            return refusal
