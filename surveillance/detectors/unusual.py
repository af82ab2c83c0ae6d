"""A day's price move or volume against the official prices of the security's last days with a trade."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import pairwise
from statistics import median_high

from django.utils.translation import gettext_lazy as _

from surveillance.detectors.episodes import Episode, Turnover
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


class _Days:
    def __init__(self, tape: Tape) -> None:
        self._tape = tape
        self._today: dict[str, Turnover] = defaultdict(Turnover)
        self._episodes: dict[str, Episode] = defaultdict(Episode)
        self.references: dict[str, int] = {}  # the engine's, before the day's first trade
        tape.on_any_trade.append(self._note_reference)
        tape.on_standing_trade.append(self._traded)

    def _note_reference(self, match: Match) -> None:
        marks = self._tape.walk.state.securities[match.security].marks
        self.references.setdefault(match.security, marks.reference)

    def _traded(self, match: Match) -> None:
        self._today[match.security].add(match)
        for ticket in match.sides.values():
            self._episodes[match.security].add(match.time, match.sequence, ticket.id)

    def __iter__(self) -> Iterator[tuple[str, Turnover, Sequence[Close]]]:
        for security, today in self._today.items():
            if len(closes := self._tape.records.closes.get(security, ())) >= FEWEST_DAYS:
                yield security, today, closes

    def finding(self, detector: str, security: str, figures: dict[str, int | str]) -> Finding:
        """It is about the security, and names the members of the largest buyer and seller."""
        accounts = [self._today[security].largest(side)[0] for side in Side]
        found = self._episodes[security].finding(detector, security, *accounts)
        return replace(found, key=security, figures=figures)


class UnusualPrice:
    def __init__(self, tape: Tape, limits: PriceThresholds) -> None:
        self._days, self._limits = _Days(tape), limits

    def findings(self) -> Iterator[Finding]:
        for security, today, closes in self._days:
            usual = median_high(abs(b.price - a.price) * WHOLE // a.price for a, b in pairwise(closes))
            # After a split or a dividend staff have reset the reference price, and that is no move.
            candidates = (closes[-1].price, self._days.references[security])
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
                yield self._days.finding(PRICE_KEY, security, figures)


class UnusualVolume:
    def __init__(self, tape: Tape, limits: VolumeThresholds) -> None:
        self._tape, self._days, self._limits = tape, _Days(tape), limits

    def findings(self) -> Iterator[Finding]:
        for security, today, closes in self._days:
            usual = median_high(close.volume for close in closes)
            matters = self._tape.euros(security, today.amount) >= self._limits.least_value
            if matters and today.volume >= self._limits.least_multiple * usual:
                figures: dict[str, int | str] = {
                    "quantity": today.volume,
                    "multiple": ratio(today.volume, usual),
                    "usual": usual,
                    "days": len(closes),
                }
                yield self._days.finding(VOLUME_KEY, security, figures)
