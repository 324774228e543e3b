"""Selections that explain a share of every metric, by a hitting set of clauses found on demand.

A selection that fails a metric is grown for as long as it still does. Every good selection then
holds one of the metrics that are left. Floats steer this search, and each clause that its proof
uses is made exact afterwards. Should one turn out false, the search runs again without them.
"""

from collections.abc import Iterator, Sequence, Set
from fractions import Fraction
from functools import cache, partial
from heapq import nsmallest
from itertools import islice
from math import isqrt
from typing import Any, NamedTuple

from exactcone.exact.clauses import Clause, Clauses, Indices
from exactcone.exact.digits import significant
from exactcone.exact.evidence import Json, sparse
from exactcone.exact.hitting import hitting_bound
from exactcone.exact.least_squares import least_squares
from exactcone.exact.numbers import Number
from exactcone.exact.vectors import Coefficients, combine, primitive_coefficients
from exactcone.scores.design.best_selection import Standing
from exactcone.scores.design.bounds import Bound
from exactcone.scores.design.impossible import Impossible
from exactcone.scores.design.selections import smallest_allowed
from exactcone.scores.domains.scatter import STEP, Scatter, rounded_down

# Exact arithmetic decides a share that floats put within this of the one asked for.
_MARGIN = 1e-7


class _Attempt(NamedTuple):
    """The ``share`` of a metric that is explained, and for each other how much it would help."""

    share: Any
    gains: dict[int, Any]


class Selector:
    """It is also the ``Measure`` of selections whose loss is the largest unexplained share."""

    def __init__(self, scatter: Scatter, floats: bool) -> None:
        self._scatter, self._floats, self._run = scatter, floats, scatter.domain.run
        self._live = scatter.live
        self._places = {j: t for t, j in enumerate(self._live)}
        self._constraints = scatter.domain.constraints
        self._allowed = frozenset(self._live) - self._constraints.forbidden
        self.work = 0
        self.greedy = cache(self._greedy)

    def _residual(self, j: int, kept: Set[int], slack: Fraction = Fraction(0)) -> Coefficients:
        """The metric less its best fit, as a positive multiple on the numerators.

        With ``slack``, the residual's correlation with each kept metric is that much below zero.
        """
        matrix, chosen = self._scatter.over(j).matrix, sorted(kept)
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
        matrix = self._scatter.over(j).matrix
        if j in kept or not matrix[j][j]:
            return _Attempt(1, {})
        self.work += 20 + len(self._live) * (len(kept) + 8) // 20
        if self._floats:
            places = [self._places[i] for i in kept]
            share, gains = self._scatter.correlations.by_columns(self._places[j], places)
            if abs(share - float(near)) > _MARGIN:
                return _Attempt(share, dict(zip(self._live, gains, strict=True)))
        self.work += 100 * (len(kept) + 1)
        g = self._residual(j, kept)
        y = combine(g, matrix, len(matrix))
        return _Attempt(
            1 - Fraction(y[j], g[j] * matrix[j][j]),
            {i: Fraction(y[i] * abs(y[i]), matrix[i][i] or 1) for i in self._live},
        )

    def _failures(self, kept: Set[int], share: Number) -> list[tuple[int, _Attempt]]:
        """The metrics that are explained too little, the worst first."""
        attempts = [(j, self._attempt(j, kept, share)) for j in self._live]
        return sorted(
            (each for each in attempts if each[1].share < share), key=lambda e: e[1].share
        )

    def _clause(self, j: int, selection: Indices, attempt: _Attempt, share: Number) -> Clause:
        kept, untried = set(selection), set(self._allowed) - selection - {j}
        while untried and not self._run.expired():
            i = min(sorted(untried), key=attempt.gains.__getitem__)
            untried.remove(i)
            more = attempt if attempt.gains[i] <= 0 else self._attempt(j, kept | {i}, share)
            if more.share < share:
                kept.add(i)
                attempt = more
        return Clause(frozenset(self._live) - kept, (j, kept))

    def witness(self, j: int, kept: Set[int], share: Number) -> Json | None:
        """A direction whose clause has none of the kept metrics, in short numbers if it can be."""
        matrix, columns = self._scatter.over(j).matrix, self._scatter.columns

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

    def require_possible(self, share: Number) -> None:
        """Raise ``Impossible`` unless all the allowed metrics together explain the share."""
        if not self._constraints.forbidden:
            return
        for j, _ in Selector(self._scatter, floats=False)._failures(self._allowed, share):
            witness = self.witness(j, self._allowed, share)
            assert witness is not None
            raise Impossible(witness["direction"], j)

    def _greedy(self, share: Number) -> Indices:
        """Add the metric that is explained least, or what helps it most, until none is left.

        Each round fits all that are left anew. So past the time limit, each adds twice as many.
        """
        chosen, left, count = self._constraints.required, self._live, 1
        while left and (spare := sorted(self._allowed - chosen)):
            attempts = {j: self._attempt(j, chosen, share) for j in left}
            left = [j for j in left if attempts[j].share < share]
            count *= 2 if self._run.expired() else 1
            for j in nsmallest(count, left, key=lambda j: attempts[j].share):
                chosen |= {j if j in spare else max(spare, key=attempts[j].gains.__getitem__)}
        return chosen

    def _missed(self, share: Number, selection: Indices) -> Iterator[Clause]:
        for j, attempt in self._failures(selection, share):
            yield self._clause(j, selection, attempt, share)

    def may_undercut(self, share: Number, size: int, patience: int | None) -> bool:
        """Whether a selection of fewer metrics seems to do, which is quicker than the smallest."""
        fixed = self._constraints.required
        clauses = Clauses(self._constraints.oracle(partial(self._missed, share)), self._run)
        found = hitting_bound(
            clauses,
            self.greedy(share) - fixed,
            self._run,
            size - len(fixed),
            lambda steps: patience is None or steps < patience,
        )
        return len(fixed) + len(found.chosen) < size

    def smallest(self, share: Number, patience: int | None) -> tuple[list[int], Bound]:
        self.require_possible(share)
        missed, start = partial(self._missed, share), sorted(self.greedy(share))
        found = smallest_allowed(self._scatter.domain, missed, start, 0, patience)
        witnesses = [self.witness(j, kept, share) for j, kept in found.proof["witnesses"]]
        exact = Selector(self._scatter, floats=False)
        if self._floats and (None in witnesses or exact._failures(set(found.chosen), share)):
            return exact.smallest(share, patience)
        proof = {**found.proof, "witnesses": witnesses}
        return found.chosen, Bound(found.bound, "unexplained", proof)

    def standing(self, selection: Indices) -> Standing:
        """A better selection must explain the next multiple of ``STEP``."""
        shares = {j: self._attempt(j, selection, 2).share for j in self._live}
        weakest = sorted(shares, key=shares.__getitem__)
        least = Fraction(min(shares.values(), default=1) + (_MARGIN if self._floats else 0))
        return Standing(1 - rounded_down(least) - STEP, weakest)

    def clauses(self, selection: Indices, target: Fraction) -> list[Clause]:
        return list(islice(self._missed(1 - target, selection), 1))
