"""One account walks the price up or down, order by order. An order that sweeps the book is one step."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

from surveillance.detectors.episodes import Episodes
from surveillance.detectors.finding import Finding
from surveillance.detectors.tape import SIGN, Account, Match, Tape
from surveillance.detectors.threshold import MINUTE, percent, reaches, threshold
from trading.engine import Side, price_text

KEY = "ramping"


@dataclass(frozen=True)
class Thresholds:
    minutes: int = field(default=15, metadata=threshold(_("Within, in minutes"), most=480))
    least_steps: int = field(
        default=4, metadata=threshold(_("Fewest orders that each move the price further"), least=2, most=1000)
    )
    least_move: Decimal = field(
        default=Decimal("1.5"), metadata=threshold(_("Least price move, in per cent"), least=0, most=100)
    )
    least_share: Decimal = field(
        default=Decimal(50), metadata=threshold(_("Least share of the volume, in per cent"), most=100)
    )


class Step(NamedTuple):
    time: int
    sequence: int
    order: str
    turn: int
    price: int
    own_before: int  # the day's volume until then
    all_before: int


class Ramping:
    def __init__(self, tape: Tape, limits: Thresholds) -> None:
        self._limits, self._episodes = limits, Episodes()
        self._steps: dict[tuple[str, Account, Side], deque[Step]] = defaultdict(deque)
        self._taken: Counter[tuple[str, Account, Side]] = Counter()
        self._volume: Counter[str] = Counter()
        tape.on_standing_trade.append(self._traded)

    def _traded(self, match: Match) -> None:
        if match.taker:
            self._climb(match, match.taker)
        self._volume[match.security] += match.quantity

    def _climb(self, match: Match, side: Side) -> None:
        ticket, limits, sign = match.sides[side], self._limits, SIGN[side]
        key = match.security, ticket.account, side
        steps, before = self._steps[key], (self._taken[key], self._volume[match.security])
        self._taken[key] += match.quantity
        while steps and match.time - steps[0].time > limits.minutes * MINUTE:
            steps.popleft()
        while steps and sign * steps[-1].price > sign * match.price:
            steps.pop()
        if not steps or (steps[-1].price != match.price and steps[-1].turn != ticket.turn):
            steps.append(Step(match.time, match.sequence, ticket.id, ticket.turn, match.price, *before))
        first = steps[0]
        move, own = sign * (match.price - first.price), self._taken[key] - first.own_before
        volume = self._volume[match.security] + match.quantity - first.all_before
        if (
            len(steps) >= limits.least_steps
            and reaches(move, first.price, limits.least_move)
            and reaches(own, volume, limits.least_share)
        ):
            episode = self._episodes.at(match.time, match.security, ticket.account)
            if not episode.orders:
                for step in steps:
                    episode.add(step.time, step.sequence, step.order)
            episode.add(match.time, match.sequence, ticket.id)
            if Decimal(moved := percent(move, first.price)) >= Decimal(episode.figures.get("move", 0)):
                episode.figures.update(
                    steps=len(steps),
                    first_price=price_text(first.price),
                    last_price=price_text(match.price),
                    move=moved,
                    share=percent(own, volume),
                )

    def findings(self) -> Iterator[Finding]:
        return self._episodes.findings(KEY)
