"""Whether any bid and ask of one member make a market together (MM 2.1). Needs no database."""

from bisect import bisect_left, insort
from enum import IntEnum
from typing import Final

from trading.engine.terms import HIGHEST_PRICE, WHOLE

NO_RANK: Final = 10**5 * HIGHEST_PRICE  # too far from any price for any spread


class Status(IntEnum):
    """Of several faults, the lowest is named. Timelines store the numbers, so they never change."""

    NO_ORDERS = 0
    ONE_SIDED = 1
    NOT_OWN_OR_HIDDEN = 2
    TOO_SMALL = 3
    TOO_WIDE = 4
    UNEVEN = 5
    COUNTED = 6
    NOT_CONTINUOUS = 7
    EXCUSED = 8


class BestBySize:
    """The lowest rank within a range of sizes, from a sparse binary tree. A step for each bit of a size."""

    def __init__(self) -> None:
        self._ranks: dict[int, list[int]] = {}
        self._best: dict[tuple[int, int], int] = {}  # by height, and the size without that many low bits

    def add(self, size: int, rank: int) -> None:
        insort(self._ranks.setdefault(size, []), rank)
        self._climb(size)

    def remove(self, size: int, rank: int) -> None:
        ranks = self._ranks[size]
        del ranks[bisect_left(ranks, rank)]
        if not ranks:
            del self._ranks[size]
        self._climb(size)

    def best(self, least: int, most: int) -> int:
        found, height, end = NO_RANK, 0, most + 1
        while least < end:
            if least & 1:
                found = min(found, self._best.get((height, least), NO_RANK))
            if end & 1:
                found = min(found, self._best.get((height, end - 1), NO_RANK))
            least, end, height = (least + 1) >> 1, end >> 1, height + 1
        return found

    def _climb(self, size: int) -> None:
        best, height = self._ranks[size][0] if size in self._ranks else NO_RANK, 0
        while size and self._best.get((height, size), NO_RANK) != best:
            self._best[height, size] = best
            best = min(best, self._best.get((height, size ^ 1), NO_RANK))
            size, height = size >> 1, height + 1


class Quotes:
    """A member's orders in one book. A rank is an ask's price or a bid's negated, so the best is lowest.

    No two *tried* orders make a pair. An order is tried only while no pair is known, and stays untried if it
    finds a partner. So each order fails one search at most, and thousands cost no more than a few.
    """

    def __init__(self, *, spread: int, balance: int, least: int) -> None:
        """The first two are in basis points, and the least size is in pieces."""
        self._spread, self._balance, self._least = spread, max(balance, 1), least
        self._orders: dict[str, tuple[int, int, bool]] = {}
        self._untried: dict[str, tuple[int, int]] = {}
        # Each of these has the bids, then the asks.
        self._shown, self._firm = [0, 0], [0, 0]
        self._large: tuple[list[int], list[int]] = ([], [])
        self._tried = (BestBySize(), BestBySize())

    def add(self, key: str, rank: int, size: int, *, is_firm: bool) -> None:
        """A firm order is for the member's own account, and wholly visible."""
        self._orders[key] = rank, size, is_firm
        self._shown[rank > 0] += 1
        self._firm[rank > 0] += is_firm
        if is_firm and size >= self._least:
            insort(self._large[rank > 0], rank)
            self._untried[key] = rank, size

    def remove(self, key: str) -> None:
        rank, size, is_firm = self._orders.pop(key)
        self._shown[rank > 0] -= 1
        self._firm[rank > 0] -= is_firm
        if is_firm and size >= self._least:
            large = self._large[rank > 0]
            del large[bisect_left(large, rank)]
            if not self._untried.pop(key, None):
                self._tried[rank > 0].remove(size, rank)

    def status(self) -> Status:
        if not all(self._shown):
            return Status.ONE_SIDED if self._orders else Status.NO_ORDERS
        if not all(self._firm):
            return Status.NOT_OWN_OR_HIDDEN
        if not all(self._large):
            return Status.TOO_SMALL
        if not self._is_tight(self._large[0][0], self._large[1][0]):
            return Status.TOO_WIDE
        return Status.COUNTED if self._has_pair() else Status.UNEVEN

    def _is_tight(self, one: int, other: int) -> bool:
        return 2 * WHOLE * (one + other) <= self._spread * abs(one - other)

    def _has_pair(self) -> bool:
        while self._untried:
            key, (rank, size) = self._untried.popitem()
            least, most = -(-size * self._balance // WHOLE), size * WHOLE // self._balance
            if self._is_tight(rank, self._tried[rank < 0].best(least, most)):
                self._untried[key] = rank, size
                return True
            self._tried[rank > 0].add(size, rank)
        return False
