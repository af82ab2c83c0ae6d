"""A day's price move or volume against the official prices of the security's last days with a trade."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import pairwise
from statistics import median_high

from django.utils.translation import gettext_lazy as _

from surveillance.detectors.episodes import Turnover
from surveillance.detectors.finding import Finding
from surveillance.detectors.tape import Close, Match, Tape
from surveillance.detectors.threshold import percent, ratio, reaches, threshold
from trading.engine import Side, price_text
from trading.engine.terms import WHOLE

PRICE_KEY, VOLUME_KEY = "unusual-price", "unusual-volume"
DAYS = 20
FEWEST_DAYS = 5  # with fewer, nothing is usual yet


@dataclass(frozen=True)
class PriceThresholds:
    least_move: Decimal = field(
        default=Decimal(4), metadata=threshold(_("Least price move, in per cent"), least=0, most=100)
    )
    least_multiple: int = field(
        default=5, metadata=threshold(_("Least multiple of the usual day's"), most=1000)
    )


@dataclass(frozen=True)
class VolumeThresholds:
    least_multiple: int = field(
        default=5, metadata=threshold(_("Least multiple of the usual day's"), most=1000)
    )
    least_value: int = field(
        default=50_000, metadata=threshold(_("Least value of the trades, in EUR"), least=0)
    )


def _days(tape: Tape) -> Iterator[tuple[str, Turnover, Sequence[Close]]]:
    for security, trades in tape.standing.items():
        if len(closes := tape.records.closes.get(security, ())) >= FEWEST_DAYS:
            yield security, Turnover(trades), closes


def _finding(detector: str, security: str, today: Turnover, figures: dict[str, int | str]) -> Finding:
    """It is about the security, and names the members of the largest buyer and seller."""
    found = today.episode().finding(detector, security, *map(today.largest, Side))
    return replace(found, key=security, figures=figures)


class UnusualPrice:
    def __init__(self, tape: Tape, limits: PriceThresholds) -> None:
        self._tape, self._limits = tape, limits
        self._references: dict[str, int] = {}  # the engine's, before the day's first trade
        tape.on_any_trade.append(self._note_reference)

    def _note_reference(self, match: Match) -> None:
        marks = self._tape.walk.state.securities[match.security].marks
        self._references.setdefault(match.security, marks.reference)

    def findings(self) -> Iterator[Finding]:
        for security, today, closes in _days(self._tape):
            usual = median_high(abs(b.price - a.price) * WHOLE // a.price for a, b in pairwise(closes))
            # After a split or a dividend staff have reset the reference price, and that is no move.
            candidates = (closes[-1].price, self._references[security])
            move, before = min((abs(today.last_price - price), price) for price in candidates)
            stands_out = move > 0 and move * WHOLE >= self._limits.least_multiple * usual * before
            if stands_out and reaches(move, before, self._limits.least_move):
                figures: dict[str, int | str] = {
                    "first_price": price_text(before),
                    "last_price": price_text(today.last_price),
                    "move": percent(move, before),
                    "usual": percent(usual, WHOLE),
                    "days": len(closes),
                }
                yield _finding(PRICE_KEY, security, today, figures)


class UnusualVolume:
    def __init__(self, tape: Tape, limits: VolumeThresholds) -> None:
        self._tape, self._limits = tape, limits

    def findings(self) -> Iterator[Finding]:
        for security, today, closes in _days(self._tape):
            usual = median_high(close.volume for close in closes)
            amount = sum(match.price * match.quantity for match in today.trades)
            matters = self._tape.euros(security, amount) >= self._limits.least_value
            if matters and today.volume >= self._limits.least_multiple * usual:
                figures: dict[str, int | str] = {
                    "quantity": today.volume,
                    "multiple": ratio(today.volume, usual),
                    "usual": usual,
                    "days": len(closes),
                }
                yield _finding(VOLUME_KEY, security, today, figures)
