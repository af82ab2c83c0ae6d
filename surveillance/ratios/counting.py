"""Counts each member's weighted messages and fills as a day goes by (XT par. 9). Needs no database."""

from collections import defaultdict
from dataclasses import dataclass

from exchange.markets.ratio_rules import RatioRules
from surveillance.flow.walk import Walk
from trading.engine import Accepted, Deleted, Modified, OrderType, Reason, Traded, Triggered


@dataclass(slots=True)
class Tally:
    messages: int = 0  # weighted, as are the pieces
    pieces: int = 0
    fills: int = 0
    filled: int = 0


class Counter:
    """A rejected message never reached the book, and counts for nothing."""

    def __init__(self, walk: Walk, rules: RatioRules) -> None:
        self.tallies: dict[tuple[str, str], Tally] = defaultdict(Tally)  # by member and security
        self._walk, self._rules = walk, rules
        self._replaced_in = -1  # the entry in which a quote last replaced another
        self._cancelled_quotes: set[str] = set()
        self._activated: set[str] = set()
        walk.before(Accepted, self._entered)
        walk.before(Modified, self._modified)
        walk.before(Deleted, self._deleted)
        walk.before(Triggered, self._triggered)
        walk.before(Traded, self._traded)

    def _add(self, member: str, security: str, weight: int, quantity: int) -> None:
        tally = self.tallies[member, security]
        tally.messages += weight
        tally.pieces += weight * quantity

    def _entered(self, event: Accepted) -> None:
        replaces = self._replaced_in == self._walk.sequence
        weight = self._rules.modification_weight if replaces else self._rules.entry_weight
        self._add(event.member, event.security, weight, event.quantity)

    def _modified(self, event: Modified) -> None:
        member = self._walk.order(event.security, event.id).member
        self._add(member, event.security, self._rules.modification_weight, event.quantity)

    def _deleted(self, event: Deleted) -> None:
        """Only the deletions that the member intended count."""
        order = self._walk.order(event.security, event.id)
        if event.reason is Reason.REPLACED:
            self._replaced_in = self._walk.sequence
        elif event.reason is Reason.IOC_UNFILLED:
            self._add(order.member, event.security, self._rules.activation_weight, event.quantity)
        elif event.reason is Reason.CANCELLED:
            self._add(order.member, event.security, self._rules.entry_weight, event.quantity)
            if quote := order.terms.quote:
                # A quote weighs two sides even if one has traded: the first counts twice, the second not.
                self._cancelled_quotes ^= {quote}
                sign = 1 if quote in self._cancelled_quotes else -1
                self.tallies[order.member, event.security].messages += sign * self._rules.entry_weight

    def _triggered(self, event: Triggered) -> None:
        order = self._walk.order(event.security, event.id)
        self._add(order.member, event.security, self._rules.activation_weight, order.quantity)

    def _traded(self, event: Traded) -> None:
        for key in (event.buy, event.sell):
            order = self._walk.order(event.security, key)
            if order.terms.type is OrderType.MARKET_TO_LIMIT and key not in self._activated:
                self._activated.add(key)  # it gets its limit with its first trade
                self._add(order.member, event.security, self._rules.activation_weight, order.quantity)
            tally = self.tallies[order.member, event.security]
            tally.fills += 1
            tally.filled += event.quantity
