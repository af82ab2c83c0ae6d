"""What the price list, the settlement file and the members' lists all ask about a day's trades."""

from datetime import date
from functools import cached_property

from exchange.errors import Refused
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

    def settles_on(self, trade: Trade) -> date:
        return trade.agreed_settlement or self._usual_day

    def paper(self, trade: Trade) -> Paper:
        if trade.security_id not in self._papers:
            self._papers[trade.security_id] = Paper.traded_on(trade.security, self._end.day)
        return self._papers[trade.security_id]

    def amounts(self, trade: Trade) -> Amounts | Refused:
        """Or why there are none."""
        try:
            return self.paper(trade).amounts(trade.price, trade.quantity, self.settles_on(trade))
        except Refused as refusal:
            return refusal
