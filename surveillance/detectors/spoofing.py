"""Large orders shown on one side, a trade on the other, and then the large orders go.

A market maker also withdraws orders after a trade, but on both sides, or to put them back. So what counts is
what an account took from the one side and did not replace, against what it traded or took from the other.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from surveillance.detectors.episodes import Episodes
from surveillance.detectors.finding import Finding
from surveillance.detectors.tape import OPPOSITE, Account, Match, Tape, Ticket
from surveillance.detectors.threshold import SECOND, percent, reaches, threshold
from trading.engine import Accepted, Deleted, Execution, Modified, Reason, Side
from trading.engine.levels import Order

KEY = "spoofing"
LEVELS = 10  # deeper orders impress nobody
NEVER_SHOWN = frozenset({Execution.IOC, Execution.FOK})
BY_THE_MEMBER = frozenset({Reason.CANCELLED, Reason.REPLACED, Reason.KILL_SWITCH})


@dataclass(frozen=True)
class Thresholds:
    longest_life: int = field(
        default=120, metadata=threshold(_("Longest life of the withdrawn orders, in seconds"), most=3600)
    )
    withdrawn_within: int = field(
        default=15, metadata=threshold(_("Withdrawn within, in seconds after the trade"), most=600)
    )
    least_multiple: int = field(
        default=4, metadata=threshold(_("Least withdrawn, as a multiple of the other side"), most=1000)
    )
    least_share: Decimal = field(
        default=Decimal(30), metadata=threshold(_("Least share of the book's side, in per cent"), most=100)
    )
    least_value: int = field(default=10_000, metadata=threshold(_("Least value withdrawn, in EUR"), least=0))


@dataclass(slots=True)
class Watch:
    """What an account does in the moments after it has traded on one side."""

    depth: int  # shown on the other side
    edge: int  # the rank of the last level in that
    time: int = 0
    sequence: int = 0
    price: int = 0
    traded: int = 0
    same_side: int = 0  # withdrawn on the side that it traded on
    withdrawn: int = 0
    prices: set[int | None] = field(default_factory=set)
    evidence: list[tuple[int, int, str]] = field(default_factory=list)


class Spoofing:
    def __init__(self, tape: Tape, limits: Thresholds) -> None:
        self._tape, self._limits = tape, limits
        self._within = limits.withdrawn_within * SECOND
        self._rounds: list[tuple[str, Account, Watch]] = []
        self._watches: dict[tuple[str, Account, Side], Watch] = {}  # by the side of the trade
        tape.on_any_trade.append(self._traded)
        tape.walk.before(Accepted, self._accepted)
        tape.walk.before(Modified, self._modified)
        tape.walk.before(Deleted, self._deleted)

    def _traded(self, match: Match) -> None:
        if match.taker is None:
            return
        book = self._tape.walk.state.securities[match.security].book
        for side, ticket in match.sides.items():
            key = match.security, ticket.account, side
            watch = self._watch(*key, match.time)
            if watch is None or watch.prices:
                self._judge(*key)
                levels = book.facing[side].top(LEVELS)
                depth = sum([level.quantity - level.hidden for level in levels])
                watch = self._watches[key] = Watch(depth, levels[-1].rank)
            watch.time, watch.sequence, watch.price = match.time, match.sequence, match.price
            watch.traded += match.quantity
            watch.evidence.append((match.time, match.sequence, ticket.id))

    def _watch(self, security: str, account: Account, side: Side, time: int) -> Watch | None:
        watch = self._watches.get((security, account, side))
        return watch if watch and time - watch.time <= self._within else None

    def _accepted(self, event: Accepted) -> None:
        if event.execution not in NEVER_SHOWN:
            self._put_back(event, event.side)

    def _modified(self, event: Modified) -> None:
        order = self._tape.walk.order(event.security, event.id)
        self._take_away(event, order, self._tape.replaced)
        self._put_back(event, order.side)

    def _deleted(self, event: Deleted) -> None:
        if event.reason in BY_THE_MEMBER:
            order = self._tape.walk.order(event.security, event.id)
            self._take_away(event, order, self._tape.ticket(event.security, event.id))

    def _put_back(self, event: Accepted | Modified, side: Side) -> None:
        account = self._tape.ticket(event.security, event.id).account
        if watch := self._watch(event.security, account, OPPOSITE[side], event.time):
            ladder = self._tape.walk.state.securities[event.security].book.ladders[side]
            # One that comes back a little deeper has still been replaced.
            reach = watch.edge + abs(watch.edge - ladder.rank(watch.price))
            if ladder.rank(event.price) <= reach:
                watch.withdrawn -= min(event.quantity, event.terms.peak or event.quantity)

    def _take_away(self, event: Modified | Deleted, order: Order, ticket: Ticket) -> None:
        if order.level is None:
            return
        shown = order.quantity - order.hidden
        if watch := self._watch(event.security, ticket.account, order.side, event.time):
            watch.same_side += shown
        watch = self._watch(event.security, ticket.account, OPPOSITE[order.side], event.time)
        if watch is None or order.level.rank > watch.edge:
            return
        if ticket.sequence > watch.sequence:
            watch.withdrawn += shown  # which undoes its putting back
        elif event.time - ticket.time <= self._limits.longest_life * SECOND:
            watch.withdrawn += shown
            watch.prices.add(order.price)
            watch.evidence.append((ticket.time, ticket.sequence, order.id))
            watch.evidence.append((event.time, self._tape.walk.sequence, order.id))

    def _judge(self, security: str, account: Account, side: Side) -> None:
        watch, limits = self._watches.pop((security, account, side), None), self._limits
        if (
            watch
            and watch.withdrawn >= limits.least_multiple * (watch.traded + watch.same_side)
            and reaches(watch.withdrawn, watch.depth, limits.least_share)
            and self._tape.euros(security, watch.withdrawn * watch.price) >= limits.least_value
        ):
            self._rounds.append((security, account, watch))

    def findings(self) -> Iterator[Finding]:
        for key in list(self._watches):
            self._judge(*key)
        episodes = Episodes()
        for security, account, watch in sorted(self._rounds, key=lambda each: each[2].time):
            episode = episodes.at(watch.time, security, account)
            for step in watch.evidence:
                episode.add(*step)
            episode.totals.update(rounds=1, traded=watch.traded, withdrawn=watch.withdrawn)
            share = percent(min(watch.withdrawn, watch.depth), watch.depth)
            episode.figures.update(share=share, levels=len(watch.prices))
        return episodes.findings(KEY)
