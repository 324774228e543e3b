"""Selections that explain a share of every metric, by a hitting set of clauses found on demand.

A selection that fails a metric is grown for as long as it still does. Every good selection then
holds one of the metrics that are left. Floats steer this search, and each clause that its proof
uses is made exact afterwards. Should one turn out false, the search runs again without them.
"""

from collections.abc import Iterator, Sequence, Set
from fractions import Fraction
from functools import partial
from math import isqrt
from typing import Any, NamedTuple

from exactcone.exact.clauses import Clause, Clauses, Indices
from exactcone.exact.digits import significant
from exactcone.exact.evidence import Json, sparse
from exactcone.exact.hitting import hitting_bound, smallest_hitting_set
from exactcone.exact.least_squares import least_squares
from exactcone.exact.numbers import Number
from exactcone.exact.vectors import Coefficients, combine, primitive_coefficients
from exactcone.scores.design.bounds import Bound
from exactcone.scores.domains.scatter import STEP, Scatter

# Exact arithmetic decides a share that floats put within this of the one asked for.
_MARGIN = 1e-7
# The effort for the best selection of one size: cases, and fits times the number of metrics.
_CASES, _FITS = 50_000, 150_000


class _Attempt(NamedTuple):
    """The ``share`` of a metric that is explained, and for each other how much it would help."""

    share: Any
    gains: dict[int, Any]


class Selector:
    def __init__(self, scatter: Scatter, floats: bool) -> None:
        self._scatter, self._floats, self._run = scatter, floats, scatter.domain.run
        self._live = scatter.live
        self._places = {j: t for t, j in enumerate(self._live)}
        self._fits = 0
        # For ``best_of_size``: clauses as bits, all true of selections that beat the best so far.
        self._clauses: list[int] = []

    def _residual(self, j: int, kept: Set[int], slack: Fraction = Fraction(0)) -> Coefficients:
        """The metric less its best fit, as a positive multiple on the numerators.

        With ``slack``, the residual's correlation with each kept metric is that much below zero.
        """
        matrix, chosen = self._scatter.matrix, sorted(kept)
        gram = [tuple(matrix[i][t] for t in chosen) for i in chosen]
        moments = tuple(
            matrix[j][i] + int(slack * isqrt(matrix[i][i] * matrix[j][j])) for i in chosen
        )
        likely: Sequence[int] = ()
        if self._run.floats and chosen:
            places = [self._places[i] for i in chosen]
            likely = self._scatter.correlations.support(self._places[j], places)
        weights, scale = least_squares(gram.__getitem__, moments, self._run.tick, likely)
        return {j: scale} | {chosen[t]: -w for t, w in weights.items()}

    def _attempt(self, j: int, kept: Set[int], near: Number) -> _Attempt:
        """The share is sure to be on the right side of ``near``, unless floats fail."""
        if j in kept:
            return _Attempt(1, {})
        self._fits += 1
        if self._floats:
            places = [self._places[i] for i in kept]
            share, gains = self._scatter.correlations.by_columns(self._places[j], places)
            if abs(share - float(near)) > _MARGIN:
                return _Attempt(share, dict(zip(self._live, gains, strict=True)))
        matrix, g = self._scatter.matrix, self._residual(j, kept)
        y = combine(g, matrix, len(matrix))
        return _Attempt(
            1 - Fraction(y[j], g[j] * matrix[j][j]),
            {i: Fraction(y[i] * abs(y[i]), matrix[i][i]) for i in self._live},
        )

    def _failures(self, kept: Set[int], share: Number) -> list[tuple[int, _Attempt]]:
        """The metrics that are explained too little, the worst first."""
        attempts = [(j, self._attempt(j, kept, share)) for j in self._live]
        return sorted(
            (each for each in attempts if each[1].share < share), key=lambda e: e[1].share
        )

    def _clause(self, j: int, selection: Indices, attempt: _Attempt, share: Number) -> Clause:
        kept, untried = set(selection), set(self._live) - selection - {j}
        while untried and not self._run.expired():
            i = min(sorted(untried), key=attempt.gains.__getitem__)
            untried.remove(i)
            more = attempt if attempt.gains[i] <= 0 else self._attempt(j, kept | {i}, share)
            if more.share < share:
                kept.add(i)
                attempt = more
        return Clause(frozenset(self._live) - kept, (j, kept))

    def _witness(self, j: int, kept: Set[int], share: Number) -> Json | None:
        """A direction whose clause has none of the kept metrics, in short numbers if it can be."""
        matrix, columns = self._scatter.matrix, self._scatter.columns

        def written(g: dict[int, Any]) -> Json | None:
            whole = primitive_coefficients(g)
            y = combine(whole, matrix, len(matrix))
            allowed = (1 - share) * matrix[j][j] * sum(x * y[i] for i, x in whole.items())
            if y[j] <= 0 or y[j] ** 2 <= allowed or any(y[i] > 0 for i in kept):
                return None
            own = primitive_coefficients({i: x * columns[i].denominator for i, x in whole.items()})
            return {"metric": j, "direction": sparse(own)}

        try:
            rough = self._residual(j, kept, Fraction(1, 10**5))
        except ZeroDivisionError:
            rough = {j: 1}
        short = {i: significant(Fraction(x, rough[j]), 8) for i, x in rough.items()}
        return written(short) or written(self._residual(j, kept))

    def greedy(self, share: Number) -> Indices:
        """Add the metric that is explained least until none is left."""
        chosen, left = frozenset[int](), self._live
        while left:
            shares = {j: self._attempt(j, chosen, share).share for j in left}
            if left := [j for j in left if shares[j] < share]:
                chosen |= {min(left, key=shares.__getitem__)}
        return chosen

    def _missed(self, share: Number, selection: Indices) -> Iterator[Clause]:
        for j, attempt in self._failures(selection, share):
            yield self._clause(j, selection, attempt, share)

    def may_undercut(self, share: Number, size: int, patience: int | None) -> bool:
        """Whether a selection of fewer metrics seems to do, which is quicker than the smallest."""
        clauses = Clauses(partial(self._missed, share), self._run)
        found = hitting_bound(
            clauses, self.greedy(share), self._run, size, lambda n: patience is None or n < patience
        )
        return len(found.chosen) < size

    def smallest(self, share: Number, patience: int | None) -> tuple[list[int], Bound]:
        missed = partial(self._missed, share)
        found = smallest_hitting_set(missed, self.greedy(share), self._run, patience=patience)
        witnesses = [self._witness(j, kept, share) for j, kept in found.proof["witnesses"]]
        exact = Selector(self._scatter, floats=False)
        if self._floats and (None in witnesses or exact._failures(set(found.chosen), share)):
            return exact.smallest(share, patience)
        proof = {**found.proof, "witnesses": witnesses}
        return found.chosen, Bound(found.bound, "unexplained", proof)

    def _least(self, chosen: Set[int]) -> Fraction:
        return Fraction(min(self._attempt(j, chosen, 2).share for j in self._live))

    def best_of_size(self, size: int, before: Indices) -> Indices:
        """The selection whose least-explained metric fares best, or the best within some effort.

        Sizes must be asked for in ascending order, each with the answer ``before``.
        """
        best = self._filled(before, size)
        share, cases, self._fits = self._least(best) + STEP, 0, 0

        def search(chosen: int, excluded: int, missed: list[int]) -> None:
            nonlocal best, share, cases
            cases, known = cases + 1, len(self._clauses)
            while not missed and share <= 1:
                selection = frozenset(j for j in self._live if chosen >> j & 1)
                if failures := self._failures(selection, share):
                    j, attempt = failures[0]
                    missed = [
                        sum(1 << i for i in self._clause(j, selection, attempt, share).members)
                    ]
                    self._clauses += missed
                    known += 1
                else:
                    best = self._filled(selection, size)
                    share = max(share, self._least(best)) + STEP
            options = sorted((each & ~excluded for each in missed), key=int.bit_count)
            if share > 1 or _disjoint(options) > size - chosen.bit_count():
                return
            members = (i for i in self._live if options[0] >> i & 1)
            for i in sorted(members, key=lambda i: i not in best):
                spent = cases > _CASES or self._fits * len(self._live) > _FITS
                if spent or self._run.expired():
                    return
                missed += [each for each in self._clauses[known:] if not each & chosen]
                known = len(self._clauses)
                search(chosen | 1 << i, excluded, [each for each in missed if not each >> i & 1])
                excluded |= 1 << i

        search(0, 0, list(self._clauses))
        return best

    def _filled(self, chosen: Indices, size: int) -> Indices:
        while len(chosen) < min(size, len(self._live)):
            left = [j for j in self._live if j not in chosen]
            chosen |= {min(left, key=lambda j: self._attempt(j, chosen, 2).share)}
        return chosen


def _disjoint(clauses: Sequence[int]) -> int:
    """How many of the clauses a greedy choice finds without a common member."""
    used = count = 0
    for each in clauses:
        if not each & used:
            used, count = used | each, count + 1
    return count
