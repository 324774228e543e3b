"""All pairs in which one column does not fall, by sorting in place of comparing."""

import numpy as np

from exactcone.scores.domains.ranked import Array, Ranked


class SortedRows:
    """The rows from the highest down. A row's partners, and itself, are the first ``reach``."""

    def __init__(self, column: Ranked) -> None:
        self._order = np.argsort(-column.ranks, kind="stable")
        self.reach = np.bincount(column.ranks)[::-1].cumsum()[::-1][column.ranks].astype(np.int32)

    def count_below(self, column: Ranked, floors: Array) -> int:
        """The pairs whose second row is below the first's floor.

        Bit by bit from the top, each row keeps the stretch of values that agree with its floor.
        """
        values, total = column.ranks[self._order], 0
        first, last = np.zeros_like(self.reach), self.reach
        zeros = np.zeros(len(values) + 1, np.int32)
        for place in reversed(range(len(column.levels).bit_length())):
            clear, high = values & (1 << place) == 0, ((floors >> place) & 1).astype(np.int32)
            np.cumsum(clear, out=zeros[1:])
            before, through = zeros.take(first), zeros.take(last)
            total += int(((through - before) * high).sum(dtype=np.int64))
            first = before + high * (zeros[-1] + first - 2 * before)
            last = through + high * (zeros[-1] + last - 2 * through)
            values = np.concatenate([values.compress(clear), values.compress(~clear)])
        return total

    def deepest(self, column: Ranked) -> int:
        """The row from which this column, which has no gaps, falls furthest."""
        lowest = np.minimum.accumulate(column.ranks[self._order])[self.reach - 1]
        return int((column.levels[column.ranks] - column.levels[lowest]).argmax())
