"""One weighted sum that falls along each of some changes, in floats.

Nonnegative least squares gives the sum with the widest margin, or else changes that rule one out
(Lawson and Hanson's least-distance programming). That costs far less than a call of HiGHS.
"""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from exactcone.exact.numbers import Column
from exactcone.exact.proposals.columns import Scaled
from exactcone.exact.proposals.view import Floats

# A change has length 1, and so has a sum. A smaller fall than this is taken for none.
_LEAST_FALL = 1e-7
# So many of the rises that a sum falls in are brought into its program at once.
_ADDED_RISES = 4


class Catcher:
    """``falls`` are changes that a sum may have to fall in, and ``rises`` those that it must not.

    Both are numbered in the order in which they were added. ``work`` counts matrix entries.
    """

    def __init__(self, columns: Sequence[Column], *, nonnegative: bool) -> None:
        scaled, width = Scaled(columns), len(columns)
        self._rows, self._ranges, self._nonnegative = scaled.values.T, scaled.ranges, nonnegative
        self.falls: Floats = np.zeros((0, width))
        self._rises: Floats = np.eye(width)[: width * nonnegative]
        # Most rises follow from a few, so a program has only those that were once violated.
        self._active = list(range(len(self._rises)))
        self.work = 0

    def _changes(self, starts: Sequence[int], ends: Sequence[int]) -> Floats:
        changes = self._rows[ends] - self._rows[starts]
        return np.asarray(changes / (np.linalg.norm(changes, axis=1, keepdims=True) + 1e-300))

    def add_falls(self, starts: Sequence[int], ends: Sequence[int]) -> None:
        self.falls = np.vstack([self.falls, self._changes(starts, ends)])

    def add_rises(self, starts: Sequence[int], ends: Sequence[int]) -> None:
        self._rises = np.vstack([self._rises, self._changes(starts, ends)])

    def hardest(
        self, starts: Sequence[int], ends: Sequence[int], sums: Sequence[Floats], count: int
    ) -> list[int]:
        """The places of some pairs: those with the least fall, for each column that falls most,
        and those in which all the ``sums`` rise most.
        """
        changes = self._changes(starts, ends)
        self.work += changes.size
        order = np.argsort(np.linalg.norm(np.minimum(changes, 0), axis=1), kind="stable")
        worst, each = changes[order].argmin(axis=1), -(-count // changes.shape[1])
        found = [t for j in np.unique(worst) for t in order[worst == j][:each].tolist()]
        if sums:
            rise = (changes @ np.array(sums).T).min(axis=1)
            found += np.argsort(-rise, kind="stable")[:count].tolist()
        return list(dict.fromkeys(found))

    def solve(self, members: Sequence[int]) -> tuple[Floats | None, list[int], list[int]]:
        """The sum or None, and the falls and the rises that decide that."""
        if self._nonnegative and len(members) == 1:
            falling = -np.minimum(self.falls[members[0]], 0)
            length = np.linalg.norm(falling)
            return falling / length if length else None, list(members), []
        # Importing scipy takes longer than most searches that only meet conflicting pairs.
        from exactcone.exact.proposals.shares import nearest

        width = self.falls.shape[1]
        target = np.eye(width + 1)[width]
        while True:
            vectors = np.zeros((len(members) + len(self._active), width + 1))
            vectors[: len(members), :width] = self.falls[list(members)]
            vectors[: len(members), width] = 1
            vectors[len(members) :, :width] = -self._rises[self._active]
            self.work += 3 * vectors.size + self._rises.size // 8
            weights = nearest(vectors.T, target)
            residual = (target - weights @ vectors)[:width]
            length = np.linalg.norm(residual)
            if length < _LEAST_FALL:
                found = None
                break
            found = residual / length
            slack = self._rises @ found
            slack[self._active] = 0
            if not len(slack) or slack.min() > -_LEAST_FALL:
                break
            worst = np.argsort(slack, kind="stable")[:_ADDED_RISES]
            self._active += worst[slack[worst] < 0].tolist()
        used, count = np.flatnonzero(weights).tolist(), len(members)
        falls = [members[t] for t in used if t < count]
        return found, falls, [self._active[t - count] for t in used if t >= count]

    def uncaught(self, sums: Sequence[Floats]) -> list[int]:
        """The falls in which none of the sums falls, first those in which all rise most."""
        self.work += self.falls.size
        if sums:
            rise = (self.falls @ np.array(sums).T).min(axis=1)
        else:
            rise = 1 - np.linalg.norm(np.minimum(self.falls, 0), axis=1)
        found = np.flatnonzero(rise > -_LEAST_FALL)
        return list(found[np.argsort(-rise[found], kind="stable")].tolist())

    def weights(self, found: Floats, members: Sequence[int]) -> list[Fraction]:
        """In the columns' own units. A little of every column lifts it clear of each rise."""
        if self._nonnegative:
            found = found * (found > _LEAST_FALL * _LEAST_FALL)
        elif len(self._rises) and members:
            found = found - (self.falls[list(members)] @ found).max() / (4 * len(found))
        return [
            round(x * 2**40) / spread
            for x, spread in zip(found.tolist(), self._ranges, strict=True)
        ]

    def sum_of(self, weights: Sequence[int]) -> Floats:
        """The reverse of ``weights``."""
        scaled = [w * spread for w, spread in zip(weights, self._ranges, strict=True)]
        top = max(map(abs, scaled)) or 1
        found = np.array([float(x / top) for x in scaled])
        return np.asarray(found / (np.linalg.norm(found) or 1))

    def opposed(self, chosen: Sequence[int]) -> Floats:
        """For each two of these falls, whether no column falls in some positive sum of them."""
        falls = self.falls[list(chosen)]
        self.work += len(falls) * falls.size // 4
        # With the second taken t times, each column in which the first falls needs a least t.
        least = np.zeros((len(falls), len(falls)))
        for column in falls.T:
            need, supply = np.maximum(-column, 0), np.maximum(column, 1e-30)
            np.maximum(least, need[:, None] / supply, out=least)
        np.fill_diagonal(least, 2)
        return np.asarray(least * least.T <= 1 + 1e-9)
