"""A table of ticks by price band, kept as pairs of decimal strings: a band's lowest price, and its tick."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

Stored = Sequence[Sequence[str]]


def stored_bands(bands: Iterable[tuple[Decimal, Decimal]]) -> list[list[str]]:
    return [[f"{start.normalize():f}", f"{tick.normalize():f}"] for start, tick in sorted(bands)]


def read_bands(stored: Stored) -> list[tuple[Decimal, Decimal]]:
    return [(Decimal(start), Decimal(tick)) for start, tick in stored]


def bands_text(stored: Stored, separator: str = "\n") -> str:
    """As `TickTableField` reads it in any language: 1.234 could be thousands, 1.2340 cannot."""
    return separator.join(
        ": ".join(f"{each}0" if len(each.partition(".")[2]) == 3 else each for each in band)
        for band in stored
    )
