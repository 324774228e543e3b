"""Halving a box of weights, to bound from below how many linear functions reach a threshold.

The rows are rounded down to integers so short that every product here is exact, even in doubles.
So each bound is valid, and the rounding can only weaken it.
"""

from collections.abc import Callable
from heapq import heappop, heappush
from typing import Any

import numpy as np
from numpy.typing import NDArray

from exactcone.exact.vectors import Row, bits

Array = NDArray[Any]

_BATCH_ENTRIES = 2**17


class Halving:
    """A tree of parts of a box, grown where the bound is lowest. Part 0 is the whole box.

    ``sure`` has for each part how many rows count all over it. ``halves`` has for a part that was
    cut the weight that was halved, and the number of the lower half; the upper half is the next.
    ``point`` is the best that was seen, and ``count`` is what the exact function says of it.

    Every point has a multiple with some weight at the top of the box, so only those matter.
    """

    def __init__(
        self,
        rows: Array,
        least: int,
        ends: Row,
        start: Row,
        exactly: Callable[[Row], int],
        *,
        floats: bool,
    ) -> None:
        self._width, self._top = len(start), max(ends)
        self._least, self._exactly = least, exactly
        kind = np.float64 if floats else np.int64
        spare = 51 - bits(ends) - self._width.bit_length()
        shift = max(int(np.abs(rows).max(initial=0)).bit_length() - spare, 0)
        short = (rows >> shift).astype(np.int64)
        self._columns = short.T.astype(kind)
        self._signed = np.vstack([np.maximum(self._columns, 0), np.minimum(self._columns, 0)])
        shares = 256 * np.abs(short) // np.maximum(np.abs(short).sum(axis=1, keepdims=True), 1)
        self._shares = np.hstack([shares * np.sign(short), shares]).astype(kind)
        self._ends = np.array([ends], dtype=kind)
        self._queue = [(0, 0)]
        self.sure = [0]
        self.halves: dict[int, tuple[int, int]] = {}
        self.point, self.count = start, exactly(start)
        if not any(ends[: self._width]):
            # Extremes often have all weight on one metric, and halving is slow to get there.
            self._offer(self._top * np.eye(self._width, dtype=kind))

    def ends(self, part: int) -> Row:
        """The low corner and then the high one."""
        return tuple(map(int, self._ends[part]))

    def grow(self, most: int) -> int:
        """Cut up to so many parts whose bound is below the count, and say how many were tried."""
        most = min(most, 1 + _BATCH_ENTRIES // self._columns.shape[1], 32 + len(self.sure) // 2)
        chosen: list[int] = []
        while self._queue and self._queue[0][0] < self.count and len(chosen) < most:
            chosen.append(-heappop(self._queue)[1])
        if chosen:
            self._cut(np.array(chosen))
        return len(chosen)

    def _cut(self, parts: Array) -> None:
        width, ends = self._width, self._ends[parts]
        low, high = ends[:, :width], ends[:, width:]
        reached = np.hstack([high, low]) @ self._signed >= self._least
        is_open = reached & (ends @ self._signed < self._least)
        sums = is_open.astype(ends.dtype) @ self._shares
        middle = (low + high) // 2
        self._offer(np.vstack([np.where(sums[:, :width] > 0, low, high), middle]))
        # The weight over whose interval the open rows change most.
        change = (sums[:, width:] + 1) * (middle - low)
        rest = np.flatnonzero(change.any(axis=1))
        cut, t = change[rest].argmax(axis=1), 2 * np.arange(len(rest))
        halves = np.repeat(ends[rest], 2, axis=0)
        halves[t, width + cut] = halves[t + 1, cut] = middle[rest, cut]
        at_top = halves[:, width:] == self._top
        halves[:, :width][at_top & (at_top.sum(axis=1) == 1)[:, None]] = self._top
        sure = np.count_nonzero(halves @ self._signed >= self._least, axis=1)

        first = len(self.sure)
        if first + len(halves) > len(self._ends):
            self._ends = np.resize(self._ends, (2 * (first + len(halves)), 2 * width))
        self._ends[first : first + len(halves)] = halves
        self.sure += sure.tolist()
        places = zip(cut.tolist(), range(first, len(self.sure), 2), strict=True)
        self.halves.update(zip(parts[rest].tolist(), places, strict=True))
        for part in (first + np.flatnonzero(sure < self.count)).tolist():
            heappush(self._queue, (self.sure[part], -part))

    def _offer(self, points: Array) -> None:
        counts = np.count_nonzero(points @ self._columns >= self._least, axis=1)
        counts[~points.any(axis=1)] = self.count
        for t in counts.argsort(kind="stable")[:4]:
            if counts[t] < self.count:
                point = tuple(map(int, points[t]))
                if (count := self._exactly(point)) < self.count:
                    self.point, self.count = point, count
