"""The prices that a security's tick, or its table of ticks by price band, allows."""

from bisect import bisect_right
from itertools import pairwise

from trading.engine.terms import TickBand


class Ticks:
    __slots__ = ("_sizes", "_starts", "only")

    def __init__(self, tick: int, bands: tuple[TickBand, ...]) -> None:
        self.only = 0 if bands else tick  # which spares most orders the search
        self._starts = [band.start for band in bands]
        self._sizes = [tick, *(band.tick for band in bands)]

    def at(self, price: int) -> int:
        return self._sizes[bisect_right(self._starts, price)]

    def floor(self, price: int) -> int:
        return price - price % self.at(price)

    def ceiling(self, price: int) -> int:
        band = bisect_right(self._starts, price)
        above = price + -price % self._sizes[band]
        return min(above, self._starts[band]) if band < len(self._starts) else above


def is_tick_table(bands: tuple[TickBand, ...]) -> bool:
    ascending = all(low < high for low, high in pairwise([0, *(band.start for band in bands)]))
    return ascending and all(band.tick > 0 and not band.start % band.tick for band in bands)
