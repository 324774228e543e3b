"""Conditions on an ordered pair of rows, of the form: the second row reaches the first's floor."""

from array import array
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence, Set
from functools import cached_property
from itertools import accumulate
from operator import sub


def _picked(values: Sequence[int], places: Sequence[int]) -> list[int]:
    return [values[i] for i in places]


class SortedColumn:
    """A column of integers. A row's position is its place in ``order``, the lowest being 0.

    A row reaches a floor just if its rank, and so its position, is at least the number of rows
    that do not.
    """

    def __init__(self, values: Sequence[int]) -> None:
        self.values = values

    def counts_below(self, floors: Sequence[int], slack: int) -> Sequence[int]:
        """For each floor less the slack, how many rows do not reach it."""
        counts = Counter(self.values)
        levels = sorted(counts)
        below = [0, *accumulate(map(counts.__getitem__, levels))]
        if floors is self.values and not slack:
            first = dict(zip(levels, below, strict=False))
        else:
            first = {floor: below[bisect_left(levels, floor - slack)] for floor in set(floors)}
        return array("i", list(map(first.__getitem__, floors)))

    @cached_property
    def ranks(self) -> Sequence[int]:
        """For each row, how many rows are lower."""
        return self.counts_below(self.values, 0)

    @cached_property
    def positions(self) -> Sequence[int]:
        """Rows of the same rank take the positions from that rank upward."""
        taken, found = [0] * len(self.values), []
        for rank in self.ranks:
            found.append(rank + taken[rank])
            taken[rank] += 1
        return array("i", found)

    @cached_property
    def order(self) -> Sequence[int]:
        rows = [0] * len(self.values)
        for i, position in enumerate(self.positions):
            rows[position] = i
        return rows


class Condition:
    """A pair meets it if ``values[to]`` is at least ``floors[from]`` less the ``slack``."""

    def __init__(self, floors: Sequence[int], column: SortedColumn, slack: int = 0) -> None:
        self.floors, self.column, self.values, self.slack = floors, column, column.values, slack
        # Whether it just says that the column does not fall.
        self.is_plain = floors is self.values and not slack

    @cached_property
    def lowest(self) -> Sequence[int]:
        """For each row, the lowest position that reaches its floor."""
        column = self.column
        return column.ranks if self.is_plain else column.counts_below(self.floors, self.slack)

    def with_slack(self, slack: int) -> "Condition":
        return Condition(self.floors, self.column, self.slack + slack) if slack else self

    def implies(self, other: "Condition") -> bool:
        """Whether every pair that meets this, a row with itself included, meets the other."""
        if min(other.values) >= max(other.floors) - other.slack:
            return True
        downward = reversed(_picked(other.values, self.column.order))
        least = [floor := next(downward)]
        least += [floor := x if x < floor else floor for x in downward]
        least.reverse()
        margin: int = min(map(sub, _picked(least, self.lowest), other.floors))
        return margin >= -other.slack

    def count_with(self, other: "Condition") -> int:
        """How many pairs meet both, a row with itself included. This condition must be plain.

        From the highest floor down, the rows that reach it are marked by their other position.
        Rows of the same rank take the positions from that rank upward.
        """
        ranks = _picked(other.column.ranks, self.column.order)
        lows = ranks if other.is_plain else _picked(other.lowest, self.column.order)
        left, digits, taken = len(ranks), len(ranks).bit_length(), [0] * len(ranks)
        # The marks are bits, in parts. ``later`` packs for each part the count in those after it.
        shift = max(digits * 2 // 3, 1)
        parts, within, mask = (left >> shift) + 1, (1 << shift) - 1, (1 << digits) - 1
        bit = [1 << place for place in range(within + 1)]
        ones = [0, *accumulate(1 << digits * part for part in range(parts))]
        marks, later, total = [0] * parts, 0, 0
        for floor, lowest in zip(self._floors_downward, reversed(lows), strict=True):
            while left > floor:
                left -= 1
                rank = ranks[left]
                position = rank + taken[rank]
                taken[rank] += 1
                part = position >> shift
                marks[part] |= bit[position & within]
                later += ones[part]
            part = lowest >> shift
            in_part = (marks[part] >> (lowest & within)).bit_count()
            total += in_part + (later >> digits * part & mask)
        return total

    @cached_property
    def _floors_downward(self) -> list[int]:
        """The lowest position for each row, from the highest row down."""
        return _picked(self.lowest, self.column.order)[::-1]


def no_fall(column: Sequence[int], gaps: Set[int] = frozenset()) -> Condition:
    """No fall is observed. A row with a gap reaches every floor, and every row reaches its own."""
    if not gaps:
        return Condition(column, SortedColumn(column))
    low, high = min(column), max(column)
    floors = [low if i in gaps else x for i, x in enumerate(column)]
    return Condition(floors, SortedColumn([high if i in gaps else x for i, x in enumerate(column)]))
