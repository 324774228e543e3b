"""The point of a cone that is nearest to a vector: Lawson and Hanson's method, in integers."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from exactcone.exact.matrices import coordinates, product
from exactcone.exact.vectors import Row, combine, dot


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
    weights: dict[int, Fraction] = {}
    residual, scale = target, 1
    while True:
        if tick:
            tick()
        gains = [dot(row, residual) for row in rows]
        if max(gains, default=0) <= 0:
            return weights, residual, scale
        weights[gains.index(max(gains))] = Fraction(0)
        numerators, scale = _settle(weights, target, rows)
        weights = {i: Fraction(x, scale) for i, x in numerators.items()}
        point = combine(numerators, rows, len(target))
        residual = tuple(scale * t - x for t, x in zip(target, point, strict=True))


def _settle(
    weights: dict[int, Fraction], target: Row, rows: Sequence[Row]
) -> tuple[dict[int, int], int]:
    """Move towards the least-squares weights, dropping each row whose weight reaches zero."""
    while True:
        active = [rows[i] for i in weights]
        *gram, moments = product([*active, target], active, len(target))
        (solution,), scale = coordinates(gram, [moments])
        best = dict(zip(weights, solution, strict=True))
        if min(solution) > 0:
            return best, scale
        steps = {i: Fraction(x, scale) - weights[i] for i, x in best.items()}
        share = min(-weights[i] / steps[i] for i, x in best.items() if x <= 0)
        weights = {i: moved for i, w in weights.items() if (moved := w + share * steps[i])}
