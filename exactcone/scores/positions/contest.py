"""One end of one row's range, as a count to be made small.

For the best position, the rivals that *count* are those ahead; for the worst, those that are not.
Either way a rival counts at the point w just if w·row ≥ ``least``, with integers throughout.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import gcd
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from exactcone.exact.vectors import Row, bits

Array = NDArray[Any]


class Box(NamedTuple):
    """The points w ≠ 0 from ``low`` to ``high``. Any positive multiple stands for a point."""

    low: Row
    high: Row

    def corner(self, row: Sequence[int]) -> Row:
        """Where w·row is least."""
        return tuple(a if x > 0 else b for a, x, b in zip(self.low, row, self.high, strict=True))


@dataclass(frozen=True)
class Contest:
    """``sure`` rivals count all over the box. The listed ``rivals`` are open on it.

    No entry of their ``rows`` has more than ``size`` bits.
    """

    box: Box
    least: int
    sure: int
    rivals: Array
    rows: Array
    size: int

    def _reaching(self, rows: Array, vector: Sequence[int]) -> Array:
        divisor = gcd(*vector)
        vector = [x // divisor for x in vector]
        kind = np.int64 if self.size + bits(vector) + len(vector).bit_length() < 64 else object
        found: Array = rows.astype(kind, copy=False) @ np.array(vector, dtype=kind) >= self.least
        return found

    def within(self, box: Box) -> Contest:
        """The same on a part of the box."""
        signed = np.hstack([np.maximum(self.rows, 0), np.minimum(self.rows, 0)])
        sure = self._reaching(signed, box.low + box.high)
        possible = self._reaching(signed, box.high + box.low)
        if not any(box.low):
            sure |= (self.rows > 0).all(axis=1)
            possible &= (self.rows >= 0).any(axis=1)
        rest, count = possible & ~sure, self.sure + int(sure.sum())
        return Contest(box, self.least, count, self.rivals[rest], self.rows[rest], self.size)

    def counting(self, point: Row) -> Array:
        """For each open rival, whether it counts at a point of the box."""
        return self._reaching(self.rows, point)

    def count(self, point: Row) -> int:
        """How many open rivals count there."""
        return int(np.count_nonzero(self.counting(point)))
