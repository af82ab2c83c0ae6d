"""Gathers the events that belong together, so that they give one finding."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from surveillance.detectors.finding import Finding
from surveillance.detectors.tape import SIGN, Account, Match
from surveillance.detectors.threshold import MINUTE
from trading.engine import Side

MOST_ORDERS = 200  # that a finding names; its journal entries cover the rest
PAUSE = 30 * MINUTE  # a longer one ends an episode


@dataclass(slots=True)
class Episode:
    start: int = 0
    end: int = 0
    first_sequence: int = 0
    last_sequence: int = 0
    orders: dict[str, None] = field(default_factory=dict)
    figures: dict[str, int | str] = field(default_factory=dict)
    totals: Counter[str] = field(default_factory=Counter)

    def add(self, time: int, sequence: int, order: str) -> None:
        if not self.orders or sequence < self.first_sequence:
            self.start, self.first_sequence = time, sequence
        if sequence >= self.last_sequence:
            self.end, self.last_sequence = time, sequence
        if len(self.orders) < MOST_ORDERS:
            self.orders[order] = None

    def finding(
        self, detector: str, security: str, *accounts: Account, key: str = "", **figures: int | str
    ) -> Finding:
        """The first account is the one that it is about."""
        member, client = accounts[0]
        return Finding(
            detector=detector,
            key=f"{security}/{member}/{client}/{key}",
            security=security,
            members=tuple(dict.fromkeys(int(account.member) for account in accounts)),
            start=self.start,
            end=self.end,
            first_sequence=self.first_sequence,
            last_sequence=self.last_sequence,
            orders=tuple(self.orders),
            figures={**self.totals, **self.figures, **figures} | ({"client": client} if client else {}),
        )


class Episodes:
    """Each of one account in one security, or of the two accounts of one person."""

    def __init__(self) -> None:
        self._all: dict[tuple[str, tuple[Account, ...]], list[Episode]] = defaultdict(list)

    def at(self, time: int, security: str, *accounts: Account) -> Episode:
        episodes = self._all[security, accounts]
        if not episodes or time - episodes[-1].end > PAUSE:
            episodes.append(Episode())
        return episodes[-1]

    def findings(self, detector: str) -> Iterator[Finding]:
        for (security, accounts), episodes in self._all.items():
            others = "".join(f"{member}/{client}/" for member, client in accounts[1:])
            for episode in episodes:
                yield episode.finding(detector, security, *accounts, key=f"{others}{episode.first_sequence}")


@dataclass(slots=True)
class Position:
    quantity: int = 0  # bought less sold
    episode: Episode = field(default_factory=Episode)

    @property
    def side(self) -> Side:
        return Side.BUY if self.quantity > 0 else Side.SELL


class Turnover:
    """Some trades in one security, and what each account gained or shed by them."""

    def __init__(self) -> None:
        self.trades = self.volume = self.amount = self.last_price = 0
        self.positions: dict[Account, Position] = defaultdict(Position)

    def add(self, match: Match, *, only: Side | None = None) -> None:
        self.trades += 1
        self.volume += match.quantity
        self.amount += match.price * match.quantity
        self.last_price = match.price
        for side, ticket in match.sides.items():
            if only in (None, side):
                position = self.positions[ticket.account]
                position.quantity += SIGN[side] * match.quantity
                position.episode.add(match.time, match.sequence, ticket.id)

    def largest(self, side: Side) -> tuple[Account, Position]:
        return max(self.positions.items(), key=lambda item: SIGN[side] * item[1].quantity)
