"""The Euclidean unit ball, where extreme points are irrational but their directions are not."""

from collections.abc import Sequence
from fractions import Fraction
from math import isqrt

from exactcone.exact.matrices import coordinates, product
from exactcone.exact.numbers import Number, Vector, show_all
from exactcone.exact.vectors import cleared, inner, mixture, primitive, unit
from exactcone.scores.domains import Move, Score, Verdict, move_between
from exactcone.scores.regions import Lifted, moved


def square_root(value: Number) -> Fraction | None:
    """The square root, if it is rational."""
    root = Fraction(isqrt(value.numerator), isqrt(value.denominator))
    return root if root * root == value else None


def nearest(rows: Sequence[Vector], metric: int, width: int) -> tuple[Lifted, Vector]:
    """The b ≥ 0 for which the residual e_j − bA is shortest, and that residual.

    This is Lawson and Hanson's active-set method, in exact arithmetic.
    """
    whole = [cleared(row) for row in rows]
    vectors = [row for row, _ in whole]
    b: Lifted = {}
    while True:
        residual = mixture(
            [(1, unit(metric, width)), *((-x, vectors[t]) for t, x in b.items())], width
        )
        entering = next((t for t, row in enumerate(vectors) if inner(row, residual) > 0), None)
        if entering is None:
            return {t: x * whole[t][1] for t, x in b.items()}, residual
        active = sorted({*b, entering})
        while True:
            chosen = [vectors[t] for t in active]
            (fit,), scale = coordinates(
                product(chosen, chosen, width), [tuple(v[metric] for v in chosen)]
            )
            step: Lifted = {
                t: Fraction(x, scale) - b.get(t, 0) for t, x in zip(active, fit, strict=True)
            }
            length = min(
                [Fraction(1), *(Fraction(x, -step[t]) for t, x in b.items() if step[t] < 0)]
            )
            b = moved(b, step, length)
            if length == 1:
                break
            active = list(b)


def diameter(residual: Vector, longer_than: Number) -> Move:
    """A move against the residual ρ in which its metric falls by more than a bound below 2|ρ|."""
    squared, precision = Fraction(inner(residual, residual)), 1
    while True:
        scale = Fraction(isqrt(precision**2 * squared.denominator // squared.numerator), precision)
        if 2 * scale * squared > longer_than:
            start = tuple(scale * x for x in residual)
            return move_between(start, tuple(-x for x in start))
        precision *= 10 + precision


def judge_optimality(score: Score) -> Verdict:
    """Optimality holds just if A ≥ 0 and A ≠ 0."""
    rows, width = score.weights, score.setting.width
    if score.is_nonnegative and any(map(any, rows)):
        return Verdict("holds")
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
    return Verdict("fails", {"pair": move.evidence, "best": best}, move)
