"""The day's official prices (XB I 9)."""

from collections import defaultdict
from fractions import Fraction

from exchange.db.fields import PLACES
from listings.bonds.rounding import rounded
from trading.closing.models import DayEnd, OfficialPrice
from trading.closing.trades import CHUNK, Valuer, trades_of

FIGURES = ("open", "close", "high", "low", "average", "volume", "turnover", "trades")


def official_prices(end: DayEnd, valuer: Valuer) -> list[OfficialPrice]:
    """Not yet saved."""
    prices: dict[int, OfficialPrice] = {}
    weighted: dict[int, Fraction] = defaultdict(Fraction)
    for trade in trades_of(end).price_forming().order_by("time", "pk").iterator(CHUNK):
        key, price = trade.security_id, trade.price
        if key not in prices:
            prices[key] = OfficialPrice(
                end=end, security_id=key, open=price, high=price, low=price, volume=0, turnover=0, trades=0
            )
        row = prices[key]
        row.close, row.high, row.low = price, max(row.high, price), min(row.low, price)
        row.trades += 1
        row.volume += trade.quantity
        row.turnover += valuer.paper(trade).clean_value(price, trade.quantity, valuer.settles_on(trade))
        weighted[key] += Fraction(price) * trade.quantity
    for key, row in prices.items():
        row.average = rounded(weighted[key] / row.volume, PLACES)
    return list(prices.values())
