"""Comparing all pairs of a table's rows, with one bit for each pair."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from math import floor
from operator import add, and_, or_

from exactcone.checker.reading import Rationals
from exactcone.checker.regions import Generated

BLOCK = 8192


def count_above(columns: Sequence[list[int]], slacks: Sequence[int], height: int) -> list[int]:
    """For each row, how many rows are at least as high, less the slack, in every column."""
    counts = [0] * height
    for start in range(0, height, BLOCK):
        size = min(BLOCK, height - start)
        above = [(1 << size) - 1] * height
        for column, slack in zip(columns, slacks, strict=True):
            order = sorted(range(size), key=column[start : start + size].__getitem__, reverse=True)
            highest = [0, *accumulate((1 << i for i in order), or_)]
            depths = [-column[start + i] for i in order]
            sets = [highest[bisect_right(depths, slack - value)] for value in column]
            above = list(map(and_, above, sets))
        counts = list(map(add, counts, map(int.bit_count, above)))
    return counts


class Order:
    """The rows of a table, ordered by being at least as high in every column."""

    def __init__(self, columns: Sequence[list[int]], height: int) -> None:
        self.columns, self.height = columns, height

    @cached_property
    def above(self) -> list[int]:
        """For each row, how many rows are at least as high, itself included."""
        return count_above(self.columns, [0] * len(self.columns), self.height)

    @cached_property
    def best(self) -> list[bool]:
        """Which rows are Pareto-optimal: only their own copies are at least as high."""
        rows = list(zip(*self.columns, strict=True)) or [()] * self.height
        copies = Counter(rows)
        return [copies[row] == count for row, count in zip(rows, self.above, strict=True)]

    def is_best(self, row: int) -> bool:
        """The same for one row, without comparing all pairs."""
        rivals: Sequence[int] = range(self.height)
        for column in self.columns:
            rivals = [i for i in rivals if column[i] >= column[row]]
        return all(column[i] == column[row] for column in self.columns for i in rivals)

    def above_within(self, table: Generated, falls: Rationals) -> list[int]:
        """Like ``above``, but without the rows where a column of ``table`` falls by more."""
        slacks = [floor(fall * q) for fall, q in zip(falls, table.denominators, strict=True)]
        columns = [*self.columns, *table.columns]
        return count_above(columns, [0] * len(self.columns) + slacks, self.height)
