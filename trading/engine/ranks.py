"""A sorted set of integers, kept in short lists so that a change moves little memory.

Nearly every other order opens or closes a price level, and SortedList, which mypyc cannot compile, takes
longer over that than the engine takes over all the rest.
"""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterator
from typing import Final

_HALF_BLOCK: Final = 256


class Ranks:
    __slots__ = ("_blocks", "_fences")

    def __init__(self) -> None:
        self._blocks: list[list[int]] = [[]]  # none is empty, unless it is the only one
        self._fences: list[int] = []  # the least that each block after the first may hold

    def lowest(self) -> int:
        return self._blocks[0][0]

    def first(self, count: int) -> list[int]:
        found: list[int] = []
        for block in self._blocks:
            found += block[: count - len(found)]
            if len(found) == count:
                break
        return found

    def add(self, rank: int) -> None:
        index = bisect_right(self._fences, rank) if self._fences else 0
        block = self._blocks[index]
        insort(block, rank)
        if len(block) > 2 * _HALF_BLOCK:
            self._blocks.insert(index + 1, block[_HALF_BLOCK:])
            self._fences.insert(index, block[_HALF_BLOCK])
            del block[_HALF_BLOCK:]

    def remove(self, rank: int) -> None:
        index = bisect_right(self._fences, rank) if self._fences else 0
        block = self._blocks[index]
        block.pop(0 if block[0] == rank else bisect_left(block, rank))
        if not block and self._fences:
            del self._blocks[index], self._fences[max(index - 1, 0)]

    def between(self, low: int, high: int) -> Iterator[int]:
        """Upwards, both ends included."""
        for index in range(bisect_right(self._fences, low), bisect_right(self._fences, high) + 1):
            block = self._blocks[index]
            yield from block[bisect_left(block, low) : bisect_right(block, high)]

    def near(self, rank: int, count: int) -> list[int]:
        """So many below the rank and so many from it upwards, as far as there are any."""
        first = last = bisect_right(self._fences, rank)
        below = bisect_left(self._blocks[first], rank)
        above = len(self._blocks[last]) - below
        while first > 0 and below < count:
            first -= 1
            below += len(self._blocks[first])
        while last < len(self._fences) and above < count:
            last += 1
            above += len(self._blocks[last])
        found: list[int] = []
        for block in self._blocks[first : last + 1]:
            found += block
        return found[max(below - count, 0) : below + count]
