"""Gathers the events that belong together, so that they give one finding."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from surveillance.detectors.finding import Finding
from surveillance.detectors.tape import SIGN, Account, Match, Ticket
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


class Turnover:
    """Some trades in one security, and what each account gained or shed by them."""

    def __init__(self, trades: Sequence[Match], *, takers_only: bool = False) -> None:
        self.trades, self._takers_only = trades, takers_only
        self.volume, self.last_price = sum(match.quantity for match in trades), trades[-1].price

    @cached_property
    def positions(self) -> dict[Account, int]:
        """Bought less sold."""
        positions: dict[Account, int] = defaultdict(int)
        for match, side, ticket in self._fills():
            positions[ticket.account] += SIGN[side] * match.quantity
        return positions

    def largest(self, side: Side) -> Account:
        return max(self.positions, key=lambda account: SIGN[side] * self.positions[account])

    def episode(self, account: Account | None = None) -> Episode:
        """Everybody's, unless an account is named."""
        episode = Episode()
        for match, _, ticket in self._fills():
            if account in (None, ticket.account):
                episode.add(match.time, match.sequence, ticket.id)
        return episode

    def _fills(self) -> Iterator[tuple[Match, Side, Ticket]]:
        for match in self.trades:
            for side, ticket in match.sides.items():
                if not self._takers_only or match.taker in (None, side):
                    yield match, side, ticket
