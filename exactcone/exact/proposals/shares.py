"""The shares of some columns that nonnegative combinations of others explain, in floats."""

from collections.abc import Sequence
from math import isqrt

import numpy as np
from scipy.optimize import nnls

from exactcone.exact.proposals.view import Floats
from exactcone.exact.vectors import Row

# The binary digits that an integer square root keeps after the point.
_POINT = 64


def root(square: int) -> int:
    """The square root times 2^64, or 1 in place of zero."""
    return isqrt(square << 2 * _POINT) or 1


def cosines(products: Sequence[Row], left: Sequence[int], right: Sequence[int]) -> Floats:
    """The products of vectors, each divided by the lengths, which are given by their squares."""
    lengths = list(map(root, right))
    return np.array(
        [
            [(x << 2 * _POINT) / (a * b) for x, b in zip(row, lengths, strict=True)]
            for row, a in zip(products, map(root, left), strict=True)
        ]
    )


def _factor(gram: Floats) -> tuple[Floats, Floats]:
    """Orthonormal axes and the lengths along them, without those that are lost in rounding."""
    values, axes = np.linalg.eigh(gram)
    kept = values > 1e-14
    return axes[:, kept], np.sqrt(values[kept])


def nearest(vectors: Floats, target: Floats) -> Floats:
    """The nonnegative weights of the columns that come nearest; zeros if the method stalls."""
    if not vectors.size:
        return np.zeros(vectors.shape[1])
    try:
        return np.asarray(nnls(vectors, target, maxiter=30 * vectors.shape[1])[0])
    except RuntimeError:
        return np.zeros(vectors.shape[1])


def supports(
    gram: Sequence[Row], moments: Sequence[Row], squares: Sequence[int]
) -> list[list[int]]:
    """For each target, the vectors that its nearest nonnegative combination seems to use."""
    diagonal = [row[t] for t, row in enumerate(gram)]
    axes, lengths = _factor(cosines(gram, diagonal, diagonal))
    vectors, targets = (axes * lengths).T, cosines(moments, squares, diagonal) @ axes / lengths
    return [np.flatnonzero(nearest(vectors, each) > 1e-9).tolist() for each in targets]
