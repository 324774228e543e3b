"""The point of a cone that is nearest to a vector: Lawson and Hanson's method, in integers."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache

from exactcone.exact.least_squares import least_squares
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
    gram = cache(lambda i: tuple(dot(rows[i], row) for row in rows))
    numerators, scale = least_squares(gram, tuple(dot(target, row) for row in rows), tick)
    point = combine(numerators, rows, len(target))
    residual = tuple(scale * t - x for t, x in zip(target, point, strict=True))
    return {i: Fraction(x, scale) for i, x in numerators.items()}, residual, scale
