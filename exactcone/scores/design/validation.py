"""How designs fare on rows that they were made without. Nothing here is proven of other rows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from random import Random
from typing import Any, NamedTuple

from exactcone.checker.core.reading import rationals, sparse
from exactcone.exact.numbers import Matrix, Number, Vector
from exactcone.exact.vectors import dot, mixture, unit
from exactcone.scores.domains.domain import Domain, Score
from exactcone.scores.domains.metrics import Metrics
from exactcone.scores.domains.pairs import Order
from exactcone.scores.shapes import ClaimDraft


class Sums(NamedTuple):
    """How many values there are, their sum, and the sum of their squares."""

    size: int = 0
    total: Number = 0
    squares: Number = 0

    @classmethod
    def of(cls, numerators: Sequence[int], denominator: int, less: Number = 0) -> Sums:
        """Those of the values after ``less`` is taken from each."""
        size, total = len(numerators), Fraction(sum(numerators), denominator)
        squares = Fraction(dot(numerators, numerators), denominator**2)
        return cls(size, total - size * less, squares - 2 * less * total + size * less**2)

    def plus(self, other: Sums) -> Sums:
        return Sums(self.size + other.size, self.total + other.total, self.squares + other.squares)

    @property
    def scatter(self) -> Number:
        """The sum of the squared differences over all pairs of the values."""
        return self.size * self.squares - self.total**2


class Trial(NamedTuple):
    """One design on the fold that it was made without.

    ``residuals`` has for each metric the sums of each group, if the design explains a share.
    The ``pairs`` are those with a row in the fold in which no score falls.
    """

    weights: Matrix
    residuals: list[list[Sums]] | None
    worst_falls: list[Fraction]
    pairs: int
    violations: int | None


def split(metrics: Metrics, count: int) -> list[frozenset[int]]:
    """The rows of each fold. They are dealt by a fixed seed, and an entity's rows stay together."""
    rows_of: dict[object, list[int]] = {}
    for row, entity in enumerate(metrics.entity_of_rows):
        rows_of.setdefault(entity, []).append(row)
    entities = list(rows_of.values())
    Random(0).shuffle(entities)
    return [frozenset(row for rows in entities[t::count] for row in rows) for t in range(count)]


def trial(domain: Domain, fold: frozenset[int], design: ClaimDraft[Any, Any]) -> Trial:
    """Judge a design on a fold. The ``domain`` has all the rows, with the design's own fills."""
    claim = design.claim
    weights = tuple(domain.oriented(rationals(row)) for row in claim["weights"])
    score, every = Score(domain, weights), frozenset(range(domain.table.points))
    tolerance = claim.get("tolerance") and tuple(rationals(claim["tolerance"]))
    pairs = violations = 0
    worst = [Fraction(0)] * domain.width
    for starts, ends in (fold, every), (every - fold, fold):
        metrics = Order(domain.order.columns, domain.pairing.between(starts, ends), domain.run)
        scores = metrics.by(score.order.columns)
        pairs += scores.total
        worst = [
            max(w, fall) for w, (fall, _) in zip(worst, scores.worst_falls(metrics), strict=True)
        ]
        violations += 0 if "explain" in claim else scores.count_violations(metrics, tolerance)
    if "explain" not in claim:
        return Trial(weights, None, worst, pairs, violations)
    residuals = [
        _residuals(domain, fold, j, weights, sparse(multipliers, len(weights)))
        for j, multipliers in enumerate(design.evidence["explained"])
    ]
    return Trial(weights, residuals, worst, pairs, None)


def _residuals(
    domain: Domain, fold: frozenset[int], j: int, weights: Matrix, multipliers: dict[int, Any]
) -> list[Sums]:
    """In each group, those of the fold's rows less the mean of the others, which the fit saw."""
    terms = [(1, unit(j, domain.width)), *((-b, weights[t]) for t, b in multipliers.items())]
    values, scale = domain.table.values(mixture(terms, domain.width))
    found = []
    for group in domain.groups:
        rows = [row for row in group if row not in domain.gaps[j]]
        seen = [values[row] for row in rows if row not in fold]
        mean = Fraction(sum(seen), scale * len(seen)) if seen else 0
        found.append(Sums.of([values[row] for row in rows if row in fold], scale, mean))
    return found


def pooled_shares(domain: Domain, trials: Sequence[Trial]) -> Vector | None:
    """The share of each metric that is explained, with each row's residual from its own fold."""
    by_fold = [each.residuals for each in trials if each.residuals is not None]
    if not by_fold:
        return None
    shares = []
    for j, column in enumerate(domain.table.columns):
        whole: Number = 0
        left: Number = 0
        for t, group in enumerate(domain.groups):
            values = [column.numerators[row] for row in group if row not in domain.gaps[j]]
            whole += Sums.of(values, column.denominator).scatter
            left += reduce(Sums.plus, (residuals[j][t] for residuals in by_fold)).scatter
        shares.append(max(1 - Fraction(left, whole), Fraction(0)) if whole else Fraction(1))
    return tuple(shares)


def times_chosen(weights: Matrix, trials: Sequence[Trial], *, is_selection: bool) -> list[int]:
    """For each metric, in how many folds it was selected, or had the design's own companions."""
    counts: Counter[int] = Counter()
    own = _companions(weights)
    for found in (_companions(each.weights) for each in trials):
        counts.update(j for j in found if is_selection or found[j] == own.get(j))
    return [counts[j] for j in range(len(trials[0].worst_falls))]


def _companions(weights: Matrix) -> dict[int, set[int]]:
    """For each metric that has a weight, those with which it shares a score."""
    found: dict[int, set[int]] = {}
    for row in weights:
        members = [j for j, weight in enumerate(row) if weight]
        for j in members:
            found.setdefault(j, set()).update(members)
    return found
