"""The shares of some columns that nonnegative combinations of others explain, in floats."""

from collections.abc import Sequence
from math import isqrt, log10
from typing import NamedTuple

import numpy as np
from scipy.optimize import nnls

from exactcone.exact.numbers import Vector
from exactcone.exact.proposals.view import Floats
from exactcone.exact.run import Run
from exactcone.exact.vectors import Row

# By this much, floats may put a share below what it is.
SLACK = 1e-9


def _root(square: int) -> int:
    """The square root times 2^64, or 1 in place of zero."""
    return isqrt(square << 128) or 1


def cosines(products: Sequence[Row], left: Sequence[int], right: Sequence[int]) -> Floats:
    """The products of vectors, each divided by the lengths, which are given by their squares."""
    lengths = list(map(_root, right))
    return np.array(
        [
            [(x << 128) / (a * b) for x, b in zip(row, lengths, strict=True)]
            for row, a in zip(products, map(_root, left), strict=True)
        ]
    )


def _axes(gram: Floats) -> tuple[Floats, Floats]:
    """Orthonormal axes and the lengths along them.

    A little length is added, so that no fit gains by magnifying the errors of rounding.
    """
    values, axes = np.linalg.eigh(gram)
    return axes, np.sqrt(np.maximum(values, 0) + 1e-12)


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
    axes, lengths = _axes(cosines(gram, diagonal, diagonal))
    vectors, targets = (axes * lengths).T, cosines(moments, squares, diagonal) @ axes / lengths
    return [np.flatnonzero(nearest(vectors, each) > 1e-9).tolist() for each in targets]


class _Part(NamedTuple):
    """The columns over the rows on which the ``targets`` are judged.

    ``factor`` has the products in ``matrix``. A target times its entry of ``stretch`` has length 1
    there, or 0 if it is constant.
    """

    targets: list[int]
    matrix: Floats
    factor: Floats
    stretch: Floats


def _part(gram: Sequence[Row], targets: list[int], diagonal: Sequence[int]) -> _Part:
    matrix = cosines(gram, diagonal, diagonal)
    axes, lengths = _axes(matrix)
    stretch = [row[j] ** -0.5 if row[j] > 0 else 0.0 for j, row in enumerate(matrix.tolist())]
    return _Part(targets, matrix, (axes * lengths).T, np.array(stretch))


class Correlations:
    """Columns scaled to length 1, whose products are in ``matrix``.

    ``sizes`` has the logarithm to base 10 of each column's length in its own units. Each of the
    ``parts`` has the products over some of the rows, and the columns that are judged on those.
    """

    def __init__(
        self,
        gram: Sequence[Row],
        denominators: Sequence[int],
        run: Run,
        parts: Sequence[tuple[Sequence[Row], list[int]]] = (),
    ) -> None:
        diagonal = [row[j] for j, row in enumerate(gram)]
        self.matrix, self.width, self.run = cosines(gram, diagonal, diagonal), len(gram), run
        self._parts = [_part(each, targets, diagonal) for each, targets in parts if targets]
        self._part_of = {j: part for part in self._parts for j in part.targets}
        self.sizes: Floats = np.array(
            [log10(x or 1) / 2 - log10(q) for x, q in zip(diagonal, denominators, strict=True)]
        )

    def _fitted(self, j: int, chosen: Sequence[int]) -> tuple[Floats, Floats, Floats]:
        """The factor that a column is judged by, its multipliers, and its residual."""
        _, _, factor, stretch = self._part_of[j]
        vectors, target = factor[:, chosen], factor[:, j] * stretch[j]
        multipliers = nearest(vectors, target)
        return factor, multipliers, target - vectors @ multipliers

    def by_columns(self, j: int, chosen: Sequence[int]) -> tuple[float, list[float]]:
        """The share of a column that others explain, and the residual's product with each."""
        factor, _, residual = self._fitted(j, chosen)
        return float(1 - residual @ residual), (residual @ factor).tolist()

    def support(self, j: int, chosen: Sequence[int]) -> list[int]:
        """The positions of those among the chosen columns that this fit uses."""
        return np.flatnonzero(self._fitted(j, chosen)[1] > 1e-9).tolist()

    def by_scores(self, weights: Floats) -> tuple[Floats, Floats]:
        """The share of each column that scores leave unexplained, and a row of multipliers each."""
        self.run.tick()
        left, multipliers = np.zeros(self.width), np.zeros((self.width, len(weights)))
        for members, _, factor, stretch in self._parts:
            axes, scores = np.linalg.qr(factor @ weights.T)
            targets = (factor * stretch)[:, members].T @ axes
            multipliers[members] = [nearest(scores, target) for target in targets]
            fitted = multipliers[members] @ scores.T
            left[members] = (stretch[members] > 0) - (fitted * (2 * targets - fitted)).sum(axis=1)
        return np.maximum(left, 0), multipliers

    def slope(self, weights: Floats, multipliers: Floats, importance: Floats) -> Floats:
        """The gradient in the weights of Σ importance · unexplained share, at these multipliers."""
        pulls, total = (multipliers * importance[:, None]).T, np.zeros(weights.shape)
        for members, matrix, _, stretch in self._parts:
            misses = multipliers[members] @ weights - np.diag(stretch)[members]
            total += 2 * pulls[:, members] @ misses @ matrix
        return total

    def standardised(self, weights: Sequence[Vector]) -> Floats:
        """Weights on the columns as written, as a multiple of weights on the scaled ones."""
        logs = [
            [log10(abs(w.numerator)) - log10(w.denominator) if w else -np.inf for w in row]
            for row in weights
        ]
        sizes = np.array(logs) + self.sizes
        signs = np.array([[(w > 0) - (w < 0) for w in row] for row in weights])
        return np.asarray(signs * 10 ** (sizes - sizes.max(axis=1, keepdims=True, initial=-1e300)))

    def least(self, weights: Sequence[Vector]) -> float:
        """The share of the column that these scores explain least."""
        return float(1 - self.by_scores(self.standardised(weights))[0].max())
