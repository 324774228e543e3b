"""The columns to which a formula is fitted."""

from collections.abc import Sequence
from fractions import Fraction

from exactcone.exact.numbers import Column, Vector
from exactcone.exact.vectors import cleared, dot, rounded
from exactcone.scores.claims.formula_fits import Published


def columns_on(published: Published, rows: Sequence[int]) -> list[Column]:
    """A column of ones, the metrics and the score, on some rows."""
    columns = [*published.domain.table.columns, published.column]
    if len(rows) < len(published.column):
        columns = [Column([c.numerators[i] for i in rows], c.denominator) for c in columns]
    return [Column([1] * len(rows)), *columns]


def linearised(published: Published, rows: Sequence[int], weights: Vector) -> list[Column]:
    """``columns_on``, with each row's metrics replaced by the gradient of its rescaled sum.

    That sum is homogeneous in the weights, so a fit to these columns is a Gauss-Newton step.
    The quotients keep 50 binary places.
    """
    ones, *metrics, score = columns_on(published, rows)
    gaps, whole = published.domain.gaps, rounded(cleared(weights)[0], 2**60)
    total = sum(map(abs, whole))
    rescaling = published.domain.weighted_sum(whole).rescaling(gaps)
    present = [total // (rescaling.get(i) or 1) or 1 for i in rows]
    factors, scale = cleared(
        [Fraction(w, c.denominator) for w, c in zip(whole, metrics, strict=True)]
    )
    sums = (dot(factors, row) for row in zip(*(c.numerators for c in metrics), strict=True))
    means = [(s << 50) // p for s, p in zip(sums, present, strict=True)]
    stretches = [(total << 50) // p - (1 << 50) for p in present]
    columns = []
    for w, column, lacking in zip(whole, metrics, gaps, strict=True):
        q = -column.denominator if w < 0 else column.denominator
        fills = [m * q // scale for m in means]
        values = [
            fill if i in lacking else (x << 50) + (k * ((x << 50) - fill) >> 50)
            for i, x, fill, k in zip(rows, column.numerators, fills, stretches, strict=True)
        ]
        columns.append(Column(values, column.denominator << 50))
    return [ones, *columns, score]
