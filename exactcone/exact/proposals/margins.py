"""Whether some point of a box makes a set of linear functions all negative, and if not, why."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from exactcone.exact.proposals.programs import maximise
from exactcone.exact.proposals.view import Floats
from exactcone.exact.vectors import Coefficients, Row, bits

_CLOSE = 1e-9
_MIXTURES = 8
_FINER = 2**24
_MOST_PAIRED = 2**18


class MarginProposal(NamedTuple):
    """A ``point`` at which the rows are negative, or ``multipliers`` of a sum that never is.

    Where the answer is too close to call, there are both.
    """

    point: Row | None
    multipliers: list[Coefficients]


class Margins:
    """Rows of integers, on the box from ``low`` to ``high``. A point is a multiple of one in it."""

    def __init__(self, rows: Sequence[Row], low: Row, high: Row) -> None:
        self._shifts = [bits(row) for row in rows]
        scaled = [[x / (1 << s) for x in row] for row, s in zip(rows, self._shifts, strict=True)]
        self._rows = np.array(scaled).reshape(len(rows), len(low))
        self._top, self._ends = max(high), list(zip(low, high, strict=True))
        self._low, self._high = np.array(low) / self._top, np.array(high) / self._top

    def _whole(self, multipliers: Coefficients) -> Coefficients:
        """Multipliers of the scaled rows, as those of the given ones."""
        most = max(self._shifts[j] for j in multipliers)
        return {j: x << most - self._shifts[j] for j, x in multipliers.items()}

    def pairs(self) -> Iterator[Coefficients]:
        """Sums of two rows that are positive on the whole box, unless there are too many to try."""
        rows = self._rows
        if len(rows) * rows.size > _MOST_PAIRED:
            return
        first, second = np.triu_indices(len(rows), 1)
        shares = np.arange(1, _MIXTURES)[:, None, None]
        least = self._least(shares * rows[first] + (_MIXTURES - shares) * rows[second])
        found = np.flatnonzero(least.max(axis=0) > _CLOSE)
        best = least[:, found].argmax(axis=0) + 1
        for i, j, share in np.column_stack([first[found], second[found], best]).tolist():
            yield self._whole({i: share, j: _MIXTURES - share})

    def _least(self, rows: Floats) -> Floats:
        least: Floats = rows @ self._low + np.minimum(rows, 0) @ (self._high - self._low)
        return least

    def propose(self, kept: Sequence[int]) -> MarginProposal:
        """Maximise the margin t, with row·w + t ≤ 0 for each kept row."""
        rows, low, high = self._rows[list(kept)], self._low, self._high
        height, width = rows.shape
        first = int(self._least(rows).argmax())
        # The start is the corner that suits the hardest row. Each weight can move inward.
        inward = np.where(rows[first] > 0, 1.0, -1.0)
        corner = np.where(rows[first] > 0, low, high)
        tableau = np.zeros((height + 2 * width + 2, width + 2))
        weights = tableau[height : height + width]
        weights[:, 0], weights[:, 1:-1] = corner, np.diag(inward)
        tableau[:height] = -rows @ weights
        tableau[-1] = tableau[first]
        tableau[-1, -1] = -1
        tableau[:height] -= tableau[-1]
        if not low.any():
            # The box holds a multiple of every point, and its origin is not wanted.
            tableau[-2] = weights.sum(axis=0)
            tableau[-2, 0] -= high.min()
        tableau[height + width : -2] = -weights
        tableau[height + width : -2, 0] += high
        weights[:, 0] -= low
        tight = [height + k + (width if x < 0 else 0) for k, x in enumerate(inward.tolist())]
        tight.append(first)
        if not maximise(tableau, tight, -1000 * _CLOSE):
            return MarginProposal(None, [])
        margin, *costs = tableau[-1].tolist()
        point, multipliers = None, []
        if margin > -_CLOSE:
            found = ((weights[:, 0] + low) * (self._top * _FINER)).tolist()
            ends = zip(map(round, found), self._ends, strict=True)
            point = tuple(min(max(x, a * _FINER), b * _FINER) for x, (a, b) in ends)
        if margin < _CLOSE:
            prices = {kept[r]: -x for r, x in zip(tight, costs, strict=True) if r < height}
            for scale in (60, 55_440, 2**40):
                if whole := {j: n for j, x in prices.items() if (n := round(x * scale)) > 0}:
                    multipliers.append(self._whole(whole))
        return MarginProposal(point if point and any(point) else None, multipliers)
