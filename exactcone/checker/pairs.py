"""Comparing all pairs of a table's rows, with one bit for each pair."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from math import floor
from operator import add, itemgetter, or_

from exactcone.checker.reading import Rationals
from exactcone.checker.regions import Generated

BLOCK = 8192


def count_above(columns: Sequence[list[int]], slacks: Sequence[int], height: int) -> list[int]:
    """For each row, how many rows are at least as high, less the slack, in every column."""
    counts = [0] * height
    # A negative slack rules out the row itself, so it has to come before any row is settled.
    conditions = sorted(zip(slacks, columns, strict=True), key=itemgetter(0))
    for start in range(0, height, BLOCK):
        size = min(BLOCK, height - start)
        above = [(1 << size) - 1] * height
        alone = {start + t: 1 << t for t in range(size)}
        unsettled: Sequence[int] = range(height)
        for step, (slack, column) in enumerate(conditions, 1):
            block = column[start : start + size]
            least = min(block) + slack
            if rows := [i for i in unsettled if column[i] > least]:
                order = sorted(range(size), key=block.__getitem__, reverse=True)
                highest = [0, *accumulate((alone[start + t] for t in order), or_)]
                depths = [-block[t] for t in order]
                for i in rows:
                    above[i] &= highest[bisect_right(depths, slack - column[i])]
            if step % 4 == 0 and not slack:
                # Nothing changes for a row that has no row left but itself.
                unsettled = [i for i in unsettled if above[i] not in (0, alone.get(i))]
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
