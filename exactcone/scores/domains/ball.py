"""The Euclidean unit ball, where extreme points are irrational but their directions are not."""

from collections.abc import Sequence
from fractions import Fraction
from math import isqrt

from exactcone.exact.least_squares import nearest
from exactcone.exact.numbers import Number, Vector, show_all, square_root
from exactcone.exact.vectors import cleared, inner, mixture, primitive, unit
from exactcone.scores.domains.domain import Move, Ruling, Score, move_between
from exactcone.scores.domains.regions import SparseVector


def shortest_residual(
    rows: Sequence[Vector], metric: int, width: int
) -> tuple[SparseVector, Vector]:
    """The b ≥ 0 for which the residual e_j − bA is shortest, and that residual."""
    whole = [cleared(row) for row in rows]
    weights, residual, scale = nearest(unit(metric, width), [row for row, _ in whole])
    b: SparseVector = {t: weights[t] * whole[t][1] for t in sorted(weights)}
    return b, tuple(Fraction(x, scale) for x in residual)


def diameter(residual: Vector, longer_than: Number) -> Move:
    """A move against the residual ρ in which its metric falls by more than a bound below 2|ρ|."""
    squared, precision = Fraction(inner(residual, residual)), 1
    while True:
        scale = Fraction(isqrt(precision**2 * squared.denominator // squared.numerator), precision)
        if 2 * scale * squared > longer_than:
            start = tuple(scale * x for x in residual)
            return move_between(start, tuple(-x for x in start))
        precision *= 10 + precision


def judge_optimality(score: Score) -> Ruling:
    """Optimality holds just if A ≥ 0 and A ≠ 0."""
    rows, width = score.weights, score.domain.width
    if score.is_nonnegative and any(map(any, rows)):
        return Ruling("holds")
    weights: list[Number] = [1] * len(rows)
    negative = [(t, j) for t, row in enumerate(rows) for j, x in enumerate(row) if x < 0]
    if negative:
        t, j = negative[0]
        weights[t] = max(1, 1 + sum(row[j] for u, row in enumerate(rows) if u != t) // -rows[t][j])
        start: Vector = primitive(mixture(zip(weights, rows, strict=True), width))
    else:
        start = (-1,) + (0,) * (width - 1)
    length = square_root(inner(start, start)) or Fraction(1)
    start = tuple(x / length for x in start)
    move = move_between(start, tuple(max(x, -x) for x in start))
    best = {"weights": show_all(weights), "bound": None}
    return Ruling("fails", {"pair": move.evidence, "best": best}, move)
