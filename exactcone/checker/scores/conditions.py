"""Conditions on an ordered pair of rows, of the form: the second row reaches the first's floor."""

from array import array
from bisect import bisect_left
from collections.abc import Sequence, Set
from functools import cached_property
from itertools import accumulate, repeat
from math import isqrt
from operator import ge, or_

_PART = 2048


class SortedColumn:
    """A column of integers. A row's position is its place in ``order``, the lowest being 0."""

    def __init__(self, values: Sequence[int]) -> None:
        self.values, self._base = values, isqrt(len(values)) + 1

    @cached_property
    def order(self) -> Sequence[int]:
        return array("i", sorted(range(len(self.values)), key=self.values.__getitem__))

    @cached_property
    def positions(self) -> Sequence[int]:
        found = [0] * len(self.order)
        for position, i in enumerate(self.order):
            found[i] = position
        return array("i", found)

    @cached_property
    def _digits(self) -> tuple[list[int], list[int]]:
        """For each digit, the rows whose position has at least that high or that low digit."""
        base, order = self._base, self.order

        def rows(chosen: Sequence[int]) -> int:
            octets = bytearray(len(order) // 8 + 1)
            for i in chosen:
                octets[i >> 3] |= 1 << (i & 7)
            return int.from_bytes(octets, "little")

        high = (rows(order[t * base : (t + 1) * base]) for t in reversed(range(base + 1)))
        low = (rows(order[t::base]) for t in reversed(range(base)))
        return [*accumulate(high, or_)][::-1], [*accumulate(low, or_)][::-1]

    def from_position(self, position: int) -> int:
        """The rows at this position or above, as bits."""
        (high, low), (t, u) = self._digits, divmod(position, self._base)
        return high[t + 1] | high[t] & low[u]


class Condition:
    """A pair meets it if ``values[to]`` is at least ``floors[from]``."""

    def __init__(self, floors: Sequence[int], column: SortedColumn) -> None:
        self.floors, self.column, self.values = floors, column, column.values

    @cached_property
    def lowest(self) -> Sequence[int]:
        """For each row, the lowest position that reaches its floor."""
        levels = list(map(self.values.__getitem__, self.column.order))
        if self.floors is self.values:
            # Of equal values, the one that is entered last has the lowest position.
            first = dict(zip(reversed(levels), reversed(range(len(levels))), strict=True))
            return array("i", map(first.__getitem__, self.floors))
        return array("i", map(bisect_left, repeat(levels), self.floors))

    def with_slack(self, slack: int) -> "Condition":
        return Condition([x - slack for x in self.floors], self.column) if slack else self

    def implies(self, other: "Condition") -> bool:
        """Whether every pair that meets this, a row with itself included, meets the other."""
        downward = map(other.values.__getitem__, reversed(self.column.order))
        least = [*accumulate(downward, min)][::-1]
        return all(map(ge, map(least.__getitem__, self.lowest), other.floors))

    def count_with(self, other: "Condition") -> int:
        """How many pairs meet both, a row with itself included.

        From the highest floor down, the rows that reach it are marked by their other position.
        """
        waiting = list(map(other.column.positions.__getitem__, self.column.order))
        parts = len(waiting) // _PART + 1
        marks, sizes, total, lowest = [0] * parts, [0] * parts, 0, other.lowest
        for position, i in self._downward:
            while len(waiting) > position:
                part, place = divmod(waiting.pop(), _PART)
                marks[part] |= 1 << place
                sizes[part] += 1
            part, place = divmod(lowest[i], _PART)
            total += (marks[part] >> place).bit_count() + sum(sizes[part + 1 :])
        return total

    @cached_property
    def _downward(self) -> list[tuple[int, int]]:
        return sorted(zip(self.lowest, range(len(self.floors)), strict=True), reverse=True)


def no_fall(column: Sequence[int], gaps: Set[int] = frozenset()) -> Condition:
    """No fall is observed. A row with a gap reaches every floor, and every row reaches its own."""
    if not gaps:
        return Condition(column, SortedColumn(column))
    low, high = min(column), max(column)
    floors = [low if i in gaps else x for i, x in enumerate(column)]
    return Condition(floors, SortedColumn([high if i in gaps else x for i, x in enumerate(column)]))
