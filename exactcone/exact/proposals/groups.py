"""Sums of disjoint groups of columns that explain a share of every column, by local search.

A weight is a rung of the ladder 1, 2, 5, 10, 20, …. Plain sums have every weight on rung 0.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from exactcone.exact.numbers import Matrix
from exactcone.exact.proposals.shares import SLACK, Correlations
from exactcone.exact.proposals.view import Floats, Indices
from exactcone.exact.vectors import primitive

_LADDER = (1, 2, 5)
_LEFT_OUT = -1
_ROUNDS = 25
# How many entries the weights of one round's candidates may have.
_BATCH = 600_000
# On a curve, plain sums are preferred unless weights explain this much more.
_WORTH_WEIGHTS = 0.01


class Grouping(NamedTuple):
    """Each column's group and rung."""

    groups: Indices
    rungs: Indices

    @property
    def size(self) -> int:
        return int(self.groups.max()) + 1

    @property
    def weights(self) -> Matrix:
        values = [_LADDER[r % 3] * Fraction(10) ** (r // 3) for r in self.rungs.tolist()]
        rows = (zip(values, self.groups == t, strict=True) for t in range(self.size))
        return tuple(
            sorted((primitive([w if own else 0 for w, own in row]) for row in rows), key=_first)
        )

    def moved(self, j: int, group: int, rung: int) -> "Grouping":
        """The same with one column placed anew, unless that leaves a group empty."""
        groups, rungs = self.groups.copy(), self.rungs.copy()
        groups[j], rungs[j] = group, rung
        kept = self.groups[j] == _LEFT_OUT or self.groups[j] in groups
        return Grouping(groups, rungs) if kept else self


def _first(row: tuple[int, ...]) -> list[bool]:
    return [not w for w in row]


class Found(NamedTuple):
    least: float
    grouping: Grouping


class Grouper:
    """Only columns with the same one of the ``homes`` share a group, and none with a negative one.

    Each of the ``fixed`` columns has a home to itself, and is always a group.
    """

    def __init__(self, columns: Correlations, homes: Sequence[int], fixed: Sequence[int]) -> None:
        self._homes, self._fixed = np.array(homes), list(fixed)
        self._columns, self._matrix, self._run = columns, columns.matrix, columns.run
        # The rungs that give all columns about the same spread.
        self._even = np.rint(3 * (columns.sizes.max() - columns.sizes)).astype(int)
        self._tries = max(1, min(8, 150 // columns.width))
        self._random = np.random.default_rng(0)

    def _scores(self, grouping: Grouping, size: int) -> Floats:
        """Weights on the scaled columns, for one grouping or for a stack of them."""
        groups, rungs = grouping
        logs = np.log10(_LADDER)[rungs % 3] + rungs // 3 + self._columns.sizes
        member = groups[..., None, :] == np.arange(size)[:, None]
        tops = np.where(member, logs[..., None, :], -np.inf).max(axis=-1)
        own = 10 ** np.minimum(logs - np.take_along_axis(tops, np.maximum(groups, 0), -1), 0)
        return np.asarray(member * own[..., None, :])

    def _fit(self, grouping: Grouping) -> tuple[Floats, Floats]:
        return self._columns.by_scores(self._scores(grouping, grouping.size))

    def _least(self, grouping: Grouping) -> float:
        return float(1 - self._fit(grouping)[0].max())

    def _likeness(self, grouping: Grouping) -> Floats:
        """Each score's correlation with each column."""
        scores = self._scores(grouping, grouping.size)
        moments = scores @ self._matrix
        return np.asarray(moments / np.sqrt(np.abs(moments * scores).sum(axis=1) + 1e-300)[:, None])

    def _open_to(self, grouping: Grouping) -> Floats:
        """For each group and each column, whether the column may be in it."""
        members = (grouping.groups == np.arange(grouping.size)[:, None]).argmax(axis=1)
        return np.asarray(self._homes[members, None] == self._homes)

    def _placed(self, grouping: Grouping) -> Indices:
        """The groups, with each column that is left out in the most similar that it may join."""
        is_open = self._open_to(grouping)
        nearest = np.where(is_open, self._likeness(grouping), -np.inf).argmax(axis=0)
        return np.where((grouping.groups < 0) & is_open.any(axis=0), nearest, grouping.groups)

    def _moves(self, grouping: Grouping, plain: bool) -> list[tuple[int, int, int]]:
        is_open = self._open_to(grouping)
        likeness = np.where(is_open, self._likeness(grouping), -np.inf)
        nearest = np.argsort(-likeness, axis=0, kind="stable")[:3].T.tolist()
        members, moves = np.bincount(grouping.groups + 1), []
        for j, (group, rung) in enumerate(zip(*(each.tolist() for each in grouping), strict=True)):
            if group != _LEFT_OUT and members[group + 1] == 1:
                continue
            moves += [(j, t, rung) for t in nearest[j] if t != group and is_open[t, j]]
            if not plain and group != _LEFT_OUT:
                steps = [rung + step for step in (-1, 1) if abs(rung + step - self._even[j]) <= 2]
                moves += [(j, _LEFT_OUT, rung), *((j, group, each) for each in steps)]
        most = max(8, _BATCH // (grouping.size * self._columns.width))
        return [moves[t] for t in self._random.permutation(len(moves))[:most]]

    def _estimates(self, grouping: Grouping, moves: Indices, multipliers: Floats) -> Floats:
        """What each move leaves unexplained, after a few sweeps from the present multipliers."""
        stack = Grouping(*(np.tile(each, (len(moves), 1)) for each in grouping))
        for each, new in zip(stack, moves.T[1:], strict=True):
            each[np.arange(len(moves)), moves[:, 0]] = new
        # These only rank the moves, and single precision halves the work.
        scores = self._scores(stack, grouping.size).astype(np.float32)
        moments = scores @ self._matrix.astype(np.float32)
        gram = moments @ scores.transpose(0, 2, 1)
        b = np.tile(multipliers.T.astype(np.float32), (len(moves), 1, 1))
        for t in [*range(grouping.size)] * 4:
            step = moments[:, t] - (gram[:, t, None] @ b)[:, 0]
            b[:, t] = np.maximum(b[:, t] + step / (gram[:, t, t, None] + 1e-6), 0)
        return np.asarray(np.clip(1 - (b * (2 * moments - gram @ b)).sum(axis=1), 0, 1), float)

    def _climb(self, grouping: Grouping, plain: bool, target: float) -> Found:
        """Lower a norm of the unexplained shares, which in the end is nearly their maximum."""
        left, multipliers = self._fit(grouping)
        best = Found(1 - left.max(), grouping)
        for power in (8, 32):
            for _ in range(_ROUNDS):
                done = best.least >= target or self._run.expired()
                if done or not (moves := self._moves(grouping, plain)):
                    return best
                costs = (self._estimates(grouping, np.array(moves), multipliers) ** power).sum(1)
                before = grouping
                for t in np.argsort(costs, kind="stable")[:6]:
                    trial = grouping.moved(*moves[t])
                    fit = self._fit(trial)
                    if (fit[0] ** power).sum() < (left**power).sum() * (1 - 1e-3):
                        grouping, (left, multipliers) = trial, fit
                        best = max(best, Found(1 - left.max(), trial), key=_least_of)
                if grouping is before:
                    break
        return best

    def _around(self, size: int, first: int) -> Grouping:
        """Groups around columns of which each is the least like those before."""
        centres = list(dict.fromkeys([*self._fixed, first]))[:size]
        while len(centres) < size:
            likeness = np.where(self._homes < 0, np.inf, self._matrix[centres].max(axis=0))
            likeness[centres] = np.inf
            centres.append(int(likeness.argmin()))
        groups = np.full(self._columns.width, _LEFT_OUT)
        groups[centres] = range(size)
        return Grouping(self._placed(Grouping(groups, self._even)), self._even)

    def _resized(self, grouping: Grouping, size: int) -> Grouping:
        """Join the two groups that are most alike, or set the worst-explained column apart."""
        while grouping.size > size:
            scores = self._scores(grouping, grouping.size)
            alike = self._likeness(grouping) @ scores.T / scores.sum(axis=1)
            alike[self._open_to(grouping) @ scores.T == 0] = -np.inf
            np.fill_diagonal(alike, -np.inf)
            low, high = sorted(np.unravel_index(alike.argmax(), alike.shape))
            groups = np.where(grouping.groups == high, low, grouping.groups)
            grouping = Grouping(groups - (groups > high), grouping.rungs)
        while (before := grouping.size) < size:
            worst = np.argsort(-self._fit(grouping)[0], kind="stable")
            options = (grouping.moved(j, before, grouping.rungs[j]) for j in self._usable(worst))
            grouping = next(each for each in options if each.size > before)
        return grouping

    def _usable(self, columns: Indices) -> list[int]:
        return [j for j in columns.tolist() if self._homes[j] >= 0]

    def _starts(self, size: int, near: Found | None, tries: int) -> Iterator[Grouping]:
        if near and len(set(self._homes[near.grouping.groups >= 0])) <= size:
            yield self._resized(near.grouping, size)
        by_likeness = self._usable(np.argsort(self._matrix.sum(axis=1), kind="stable"))
        for first in by_likeness[:: -(-len(by_likeness) // tries)]:
            yield self._around(size, first)

    def _search(
        self, size: int, target: float, near: Found | None, tries: int, plain: bool
    ) -> Found:
        found = []
        for start in self._starts(size, near, tries):
            if plain:
                start = Grouping(self._placed(start), 0 * start.rungs)
            found.append(self._climb(start, plain, target))
            if found[-1].least >= target:
                break
        return max(found, key=_least_of)

    def _tidied(self, grouping: Grouping, target: float) -> Grouping:
        """With equal weights, and with each column in a group, wherever the target allows."""

        def better(trial: Grouping) -> Grouping:
            return trial if not self._run.expired() and self._least(trial) >= target else grouping

        for t in range(grouping.size):
            grouping = better(grouping._replace(rungs=grouping.rungs * (grouping.groups != t)))
        for j, group in enumerate(self._placed(grouping)):
            rungs = grouping.rungs[grouping.groups == group].tolist()
            grouping = better(grouping.moved(j, group, max(rungs, key=rungs.count)))
        return grouping

    def fewest(self, share: float, low: int, high: int) -> Found | None:
        """The fewest groups found, from ``low`` to ``high``, that seem to explain the share."""
        target, best, bottom = share - SLACK, None, low
        while bottom <= high and not self._run.expired():
            found = self._search(size := (bottom + high) // 2, target, best, 1, False)
            if found.least >= target:
                best, high = found, size - 1
            else:
                bottom = size + 1
        while high >= low and not self._run.expired():
            if (found := self._search(high, target, best, self._tries, False)).least < target:
                break
            best, high = found, high - 1
        return self._plainest(best, target) if best and not self._run.expired() else best

    def _plainest(self, found: Found, target: float) -> Found:
        plain = self._search(found.grouping.size, 2, found, self._tries, True)
        if plain.least >= target:
            return plain
        tidied = self._tidied(self._climb(found.grouping, False, 2).grouping, target)
        return Found(self._least(tidied), tidied)

    def best(self, size: int, near: Found | None, *, thorough: bool = False) -> Found:
        """The groups of this number whose least-explained column fares best, or nearly."""
        tries = 4 * self._tries if thorough else -(-self._tries // 2)
        found = self._search(size, 1 - SLACK, near, tries, False)
        plain = self._search(size, 1 - SLACK, found, 1, True)
        return plain if plain.least >= found.least - _WORTH_WEIGHTS else found


def _least_of(found: Found) -> float:
    return found.least
