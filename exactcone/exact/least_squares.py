"""Least squares with nonnegative weights, by Lawson and Hanson's method, in integers.

They also give the point of a cone that is nearest to a vector.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache

from exactcone.exact.matrices import coordinates
from exactcone.exact.vectors import Coefficients, Row, combine, dot

# For the index of one vector, its products with them all.
Gram = Callable[[int], Row]


def least_squares(
    gram: Gram,
    moments: Row,
    tick: Callable[[], None] | None = None,
    likely: Sequence[int] = (),
) -> tuple[Coefficients, int]:
    """The positive weights, over a denominator, that bring some vectors nearest to a target.

    ``moments`` has their products with the target. The search starts from the ``likely``
    vectors, if they turn out to serve.

    >>> least_squares([(2, 1), (1, 2)].__getitem__, (3, -1))
    ({0: 3}, 2)
    """
    weights, scale = _start(gram, moments, likely)
    while True:
        if tick:
            tick()
        gains = [scale * moment for moment in moments]
        for i, w in weights.items():
            gains = [gain - w * x for gain, x in zip(gains, gram(i), strict=True)]
        if max(gains, default=0) <= 0:
            return weights, scale
        current = {i: Fraction(w, scale) for i, w in weights.items()}
        current[gains.index(max(gains))] = Fraction(0)
        weights, scale = _settle(gram, moments, current)


def _solve(gram: Gram, moments: Row, active: Sequence[int]) -> tuple[Coefficients, int]:
    minor = [tuple(row[t] for t in active) for row in map(gram, active)]
    (solution,), scale = coordinates(minor, [tuple(moments[i] for i in active)])
    return dict(zip(active, solution, strict=True)), scale


def _start(gram: Gram, moments: Row, active: Sequence[int]) -> tuple[Coefficients, int]:
    while active:
        try:
            weights, scale = _solve(gram, moments, active)
        except ZeroDivisionError:
            break
        if min(weights.values()) > 0:
            return weights, scale
        active = [i for i in active if weights[i] > 0]
    return {}, 1


def _settle(gram: Gram, moments: Row, weights: dict[int, Fraction]) -> tuple[Coefficients, int]:
    """Move towards the least-squares weights, dropping each vector whose weight reaches zero."""
    while True:
        best, scale = _solve(gram, moments, list(weights))
        if min(best.values()) > 0:
            return best, scale
        steps = {i: Fraction(x, scale) - weights[i] for i, x in best.items()}
        share = min(-weights[i] / steps[i] for i, x in best.items() if x <= 0)
        weights = {i: moved for i, w in weights.items() if (moved := w + share * steps[i])}


def squared_sine(
    target: Row, rows: Sequence[Row], tick: Callable[[], None] | None = None
) -> Fraction:
    """The squared distance from the cone of the rows to the target, scaled to length 1.

    >>> squared_sine((3, -4), [(1, 0), (0, 1)]), squared_sine((3, 4), [(1, 0), (0, 1)])
    (Fraction(16, 25), Fraction(0, 1))
    """
    if not any(target):
        return Fraction(0)
    _, residual, scale = nearest(target, rows, tick)
    return Fraction(dot(residual, target), scale * dot(target, target))


def nearest(
    target: Row, rows: Sequence[Row], tick: Callable[[], None] | None = None
) -> tuple[dict[int, Fraction], Row, int]:
    """The nearest point's positive weights, and the target less that point over a denominator."""
    gram = cache(lambda i: tuple(dot(rows[i], row) for row in rows))
    numerators, scale = least_squares(gram, tuple(dot(target, row) for row in rows), tick)
    point = combine(numerators, rows, len(target))
    residual = tuple(scale * t - x for t, x in zip(target, point, strict=True))
    return {i: Fraction(x, scale) for i, x in numerators.items()}, residual, scale
